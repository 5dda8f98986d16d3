using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using Xunit.Abstractions;

namespace DistributedSampler.Node.Tests.Cluster;

/// <summary>
/// Each test keeps a feed and an endless simulation going through a series of faults, so none can end before its fault
/// comes.
/// </summary>
[Collection(nameof(Alone))]
public sealed class FaultTests(ITestOutputHelper output) : IDisposable
{
    // Blocks this small make most coupling attempts span several, and so several nodes.
    private const int BlockSize = 4000;
    private const string Design = "sim:valley,items=15";
    private const string FoundDead = "The process of node";

    private readonly TempFolder _folder = new();
    private readonly System.Diagnostics.Stopwatch _clock = System.Diagnostics.Stopwatch.StartNew();

    [Fact]
    public async Task Nodes_join_die_and_leave_without_changing_a_sample()
    {
        using var cluster = new TestCluster(TestCluster.OnLoopback(3));
        var first = cluster.Add(_folder["state"]);
        cluster.Add(_folder["state"]);
        await cluster.Formed();
        using var feed = await Feed.Start(cluster);
        var simulation = await Simulate(first, "cftp");
        string[] runs = [simulation, feed.Run];
        await feed.PushNext();
        await cluster.Advance(first, simulation);

        Step("A node joins and takes work");
        var newcomer = cluster.Add(_folder["state"]);
        feed.KeepFeeding();
        await cluster.Until(
            async () => await TestCluster.Metric(newcomer, "dsampler_blocks_total") > 0,
            "the newcomer to do a block"
        );
        await cluster.Formed();

        Step("A worker's node is killed, and started again before it is missed");
        NodeProcess[] supervisors = [await cluster.SupervisorOf(simulation), await cluster.SupervisorOf(feed.Run)];
        var worker = cluster.Nodes.Except(supervisors).First();
        worker.Kill();
        await cluster.Advance(cluster.Without(worker)[0], runs);
        worker.Start();
        await cluster.Formed();

        Step("The supervisor's node is killed");
        var supervisor = await cluster.SupervisorOf(feed.Run);
        supervisor.Kill();
        await cluster.Formed(cluster.Without(supervisor));
        await cluster.Advance(cluster.Without(supervisor)[0], runs);
        Assert.NotSame(supervisor, await cluster.SupervisorOf(feed.Run));
        Assert.Contains(cluster.Nodes, node => node.Log.Contains(FoundDead, StringComparison.Ordinal));

        Step("All nodes are killed, and the runs wake by themselves");
        foreach (var node in cluster.Nodes)
            node.Kill();
        foreach (var node in cluster.Nodes)
            node.Start();
        Task<double> SamplesOn(NodeProcess node) => TestCluster.Metric(node, "dsampler_samples_total", simulation);
        await cluster.Until(
            async () => (await Task.WhenAll(cluster.Nodes.Select(SamplesOn))).Sum() > 0,
            "the simulation to wake"
        );
        await cluster.Formed();
        await cluster.Advance(first, runs);

        Step("The supervisor's node leaves");
        supervisor = await cluster.SupervisorOf(simulation);
        supervisor.Signal("TERM");
        Assert.Equal(0, await supervisor.Exited());
        var rest = cluster.Without(supervisor);
        await cluster.Formed(rest);
        await cluster.Advance(rest[0], runs);
        var view = await rest[0].Get("/v1/cluster");
        var departure = view.Each("departed").Single(gone => gone.Text("address") == cluster.AddressOf(supervisor));
        Assert.True(departure.Flag("graceful"), cluster.Logs);

        await Check(cluster, rest[1], feed, simulation, "cftp");
    }

    [SkippableFact]
    public async Task A_cluster_on_PostgreSQL_outlasts_its_restart_and_frozen_nodes_and_logs_no_secret()
    {
        using var postgres = new PostgresServer();
        var credentials = new Credentials(_folder["secrets"]);
        using var cluster = new TestCluster(TestCluster.OnLoopback(3), credentials);
        var first = cluster.Add(postgres.UrlFor("node0"), start => start.ArgumentList.Add("--verbose"));
        cluster.Add(postgres.UrlFor("node1"));
        cluster.Add(postgres.UrlFor("node2"));
        await postgres.Start();
        for (var node = 0; node < 3; node++)
            await postgres.Execute($"CREATE ROLE node{node} SUPERUSER LOGIN PASSWORD '{PostgresServer.Password}'");
        await cluster.Formed();
        using var feed = await Feed.Start(cluster);
        var simulation = await Simulate(first, "forest");
        string[] runs = [simulation, feed.Run];
        feed.KeepFeeding();
        await cluster.Advance(first, runs);

        Step("PostgreSQL crashes and comes back");
        await postgres.Crash();
        foreach (var node in cluster.Nodes)
            await cluster.RunWhen(node, simulation, run =>
                run.Text("status") == "running"
                && run.Text("paused")?.Contains("The store is unavailable", StringComparison.Ordinal) == true
            );
        await postgres.Start();
        await cluster.Advance(first, runs);

        Step("A worker's node is frozen until its tasks are taken back");
        await cluster.Until(() => FreezeGivesStaleResults(cluster, simulation), "a stale result");

        Step("The supervisor's node is frozen until it is replaced");
        var supervisor = await cluster.SupervisorOf(simulation);
        supervisor.Signal("STOP");
        await cluster.Formed(cluster.Without(supervisor));
        await cluster.Advance(cluster.Without(supervisor)[0], runs);
        supervisor.Signal("CONT");
        await cluster.Formed();
        Assert.All(cluster.Nodes, node => Assert.DoesNotContain(FoundDead, node.Log, StringComparison.Ordinal));

        Step("The supervisor's node alone loses the store");
        supervisor = await cluster.SupervisorOf(feed.Run);
        var role = $"node{cluster.Nodes.ToList().IndexOf(supervisor)}";
        await postgres.Execute($"ALTER ROLE {role} NOLOGIN");
        await postgres.Execute($"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = '{role}'");
        await cluster.Formed(cluster.Without(supervisor));
        await cluster.Advance(cluster.Without(supervisor)[0], runs);
        await postgres.Execute($"ALTER ROLE {role} LOGIN");
        await cluster.Formed();

        await Check(cluster, supervisor, feed, simulation, "forest");
        foreach (var secret in (string[])[PostgresServer.Password, credentials.Token, credentials.KeyText])
            Assert.All(cluster.Nodes, node => Assert.DoesNotContain(secret, node.Log, StringComparison.Ordinal));
    }

    [SkippableFact]
    public async Task The_minority_of_a_partition_releases_nothing_and_rejoins_when_it_heals()
    {
        using var network = new Network(3);
        using var cluster = new TestCluster(
            [.. Enumerable.Range(0, 3).Select(host => $"{Network.AddressOf(host)}:7520")],
            new Credentials(_folder["secrets"])
        );
        foreach (var host in Enumerable.Range(0, 3))
            cluster.Add(_folder["state"], start => Network.Place(host, start), Network.Inside(host));
        await cluster.Formed();
        using var feed = await Feed.Start(cluster);
        var simulation = await Simulate(cluster.Nodes[0], "cftp");
        await feed.PushNext();
        var settled = await cluster.RunWhen(cluster.Nodes[0], feed.Run, run => run.Number("backlog") == 0);
        var before = settled.Number("sample_count");

        Step("The supervisor's node is cut off, and keeps a worker, the store and new input");
        var minority = await cluster.SupervisorOf(feed.Run);
        var majority = cluster.Without(minority);
        var cut = cluster.Nodes.ToList().IndexOf(minority);
        Network.Cut(cut);
        var pushing = feed.PushNext(minority);
        await cluster.Until(
            async () =>
            {
                // The list comes straight from the store, where a run's new node is written before any of its samples.
                var list = await majority[0].Get("/v1/runs");
                var run = list.Each("runs").Single(run => run.Text("id") == feed.Run);
                var moved = run.Text("node") != cluster.AddressOf(minority);
                Assert.True(moved || run.Number("sample_count") == before, $"The minority released samples: {run}");
                return moved;
            },
            "the majority to take the run over"
        );
        await cluster.Formed(majority);
        await cluster.Advance(majority[0], simulation);
        await cluster.Until(
            async () => !(await minority.Http.GetAsync("/readyz")).IsSuccessStatusCode,
            "the minority to say that it is not ready"
        );

        Step("The partition heals");
        Network.Heal(cut);
        await cluster.Formed();
        await pushing;
        feed.KeepFeeding();
        await cluster.Advance(minority, simulation, feed.Run);
        await Check(cluster, minority, feed, simulation, "cftp");
    }

    [SkippableFact]
    public async Task A_full_store_pauses_its_runs_until_there_is_room()
    {
        using var disk = new SmallDisk(megabytes: 256);
        using var cluster = new TestCluster(TestCluster.OnLoopback(1));
        var node = cluster.Add(disk.Path);
        await cluster.Formed();
        using var feed = await Feed.Start(cluster);
        var simulation = await Simulate(node, "cftp");
        feed.KeepFeeding();
        await cluster.Advance(node, simulation, feed.Run);

        disk.Fill();
        await cluster.RunWhen(node, simulation, run =>
            run.Text("paused")?.Contains("full", StringComparison.Ordinal) == true
        );
        Assert.NotEmpty(await node.Samples(simulation));

        disk.MakeRoom();
        await cluster.Advance(node, simulation, feed.Run);
        await Check(cluster, node, feed, simulation, "cftp");
    }

    public void Dispose() => _folder.Dispose();

    private static Task<string> Simulate(NodeProcess node, string method) =>
        node.StartRun(
            new
            {
                source = Design,
                seed = 5,
                method,
                block_size = BlockSize,
            }
        );

    /// <summary>False if the node held no task, or was downed before it could answer.</summary>
    private static async Task<bool> FreezeGivesStaleResults(TestCluster cluster, string run)
    {
        var supervisor = await cluster.SupervisorOf(run);
        var worker = cluster.Without(supervisor)[^1];
        async Task<bool> Rises(string metric, Action cause)
        {
            var before = await TestCluster.Metric(supervisor, metric);
            cause();
            for (var look = 0; look < 60 && await TestCluster.Metric(supervisor, metric) == before; look++)
                await Task.Delay(100);
            return await TestCluster.Metric(supervisor, metric) > before;
        }

        var redone = await Rises("dsampler_tasks_redone_total", () => worker.Signal("STOP"));
        var stale = await Rises("dsampler_results_stale_total", () => worker.Signal("CONT"));
        await cluster.Formed();
        return redone && stale;
    }

    private async Task Check(TestCluster cluster, NodeProcess asked, Feed feed, string simulation, string method)
    {
        Step("The runs are compared with those of one process");
        string[] arguments = [Design, "--seed", "5", "--method", method, "--block-size", $"{BlockSize}"];
        await Undisturbed.BeginsWith(cluster, asked, simulation, arguments);
        await feed.Check(asked);
        Step("Done" + cluster.Logs);
    }

    private void Step(string step) => output.WriteLine($"{_clock.Elapsed.TotalSeconds:F1} s: {step}");
}
