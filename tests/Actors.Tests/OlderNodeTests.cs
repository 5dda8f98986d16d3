using Akka.Cluster;
using Akka.TestKit.TestActors;
using Akka.TestKit.Xunit2;
using DistributedSampler.Actors.Clustering;
using DistributedSampler.Actors.Workers;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

/// <summary>A cluster of one member that announces no format, as the release of format 1 does.</summary>
public sealed class OlderNodeTests() : TestKit(Config)
{
    private const string Config = """
        akka.loglevel = OFF
        akka.actor.provider = cluster
        akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
        """;

    [Fact]
    public async Task Its_workers_are_called_only_to_runs_whose_rules_it_knows()
    {
        var cluster = Cluster.Get(Sys);
        await cluster.JoinAsync(cluster.SelfAddress);
        await AwaitAssertAsync(
            () => Assert.Equal(MemberStatus.Up, cluster.State.Members.Single().Status),
            Rig.Patience
        );
        Sys.ActorOf(ForwardActor.Props(TestActor), WorkerPool.Name);
        var nodes = new ClusterNodes(Sys);
        var forest = new RunSettings(Method.Forest, 1);
        RunSettings[] runs = [forest, forest.ForFormat1(), new(Method.Cftp, 1)];

        foreach (var (number, settings) in runs.Index())
        {
            var spec = new RunSpec("run", settings, InputKind.Table, [RunSpec.File], 2);
            nodes.TellPools(new NoWork(number), TestActor, spec.Format);
        }

        await ExpectMsgAsync(new NoWork(1), Rig.Patience);
        await ExpectMsgAsync(new NoWork(2), Rig.Patience);
    }
}
