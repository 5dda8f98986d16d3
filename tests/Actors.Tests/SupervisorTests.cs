using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

/// <summary>The test plays the cluster: its one worker pool, and its majority.</summary>
public sealed class SupervisorTests : ActorTest
{
    private readonly Case _input = Case.Simulated(
        "sim:complete,items=3",
        new RunSettings(Method.Direct, 31) { Count = 5, BlockSize = 10_000 }
    );
    private readonly TaskCompletionSource _mayCommit = new();
    private readonly RunBoard _board = new();

    [Fact]
    public async Task A_result_is_ignored_once_its_lease_has_run_out()
    {
        _mayCommit.SetResult();
        var store = Start(TimeSpan.FromMilliseconds(1));
        var (supervisor, late) = await Pull();
        var (_, current) = await Pull();
        Assert.Equal(late.Task.Cut, current.Task.Cut);

        supervisor.Tell(new LeaseDone(late.Id, Do(late) with { Outcomes = [2, 2, 2, 2, 2] }));
        supervisor.Tell(new LeaseDone(current.Id, Do(current)));

        Assert.Equal(_input.Expected().Samples, await Finish(store));
        Assert.True(_board.StaleResults >= 1);
    }

    [Fact]
    public async Task Nothing_is_released_until_the_commit_goes_through()
    {
        var store = Start(TimeSpan.FromDays(1));
        var (supervisor, lease) = await Pull();
        Assert.Contains(Do(lease).Outcomes, outcome => outcome >= 0);

        supervisor.Tell(new LeaseDone(lease.Id, Do(lease)));
        await supervisor.Ask<ActorIdentity>(new Identify(null), Rig.Patience);

        Assert.Empty(store.ReadSamples("run", 0, 10));
        Assert.Equal(0, _board.Find("run")!.Progress.SampleCount);
        _mayCommit.SetResult();
        Assert.Equal(_input.Expected().Samples, await Finish(store));
    }

    private MemoryStore Start(TimeSpan leaseTime)
    {
        var store = new MemoryStore();
        store.Create(_input.Spec, _input.Input, _input.Names);
        var services = new RunServices(store, new Nodes(TestActor, _mayCommit.Task), new SourceCatalog(store), _board)
        {
            LeaseTime = leaseTime,
        };
        Sys.ActorOf(Props.Create<RunActor>("run", services, (IActorContext _) => { }));
        return store;
    }

    private BlockResult Do(Lease lease) => BlockRunner.Run(lease.Task, _input.Source);

    private async Task<(IActorRef Supervisor, Lease Lease)> Pull() => (await TryPull(Rig.Patience))!.Value;

    private async Task<(IActorRef Supervisor, Lease Lease)?> TryPull(TimeSpan patience)
    {
        while (await ReceiveOneAsync(patience) is WorkWaiting)
        {
            var supervisor = LastSender;
            if (await supervisor.Ask<IWireMessage>(new PullWork(0), Rig.Patience) is Lease lease)
                return (supervisor, lease);
        }

        return null;
    }

    private async Task<int[]> Finish(MemoryStore store)
    {
        using var timeout = new CancellationTokenSource(Rig.Patience);
        while (_board.Find("run")!.Progress.Status == RunStatus.Running)
        {
            timeout.Token.ThrowIfCancellationRequested();
            if (await TryPull(TimeSpan.FromMilliseconds(50)) is var (supervisor, lease))
                supervisor.Tell(new LeaseDone(lease.Id, Do(lease)));
        }

        return [.. store.ReadSamples("run", 0, 10).SelectMany(batch => batch.Items)];
    }

    private sealed class Nodes(IActorRef pool, Task mayCommit) : INodes
    {
        private int _asked;

        public string Self => "test";

        public void TellPools(IWireMessage message, IActorRef sender) => pool.Tell(message, sender);

        public void Send(IActorRef target, IWireMessage message, IActorRef? sender = null) =>
            target.Tell(message, sender);

        /// <summary>The first call is for the claim, and the rest for commits.</summary>
        public Task ConfirmMajority() => Interlocked.Increment(ref _asked) == 1 ? Task.CompletedTask : mayCommit;
    }
}
