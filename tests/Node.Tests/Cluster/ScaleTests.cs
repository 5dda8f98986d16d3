using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed class ScaleTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Messages_far_larger_than_a_frame_cross_nodes_and_many_runs_share_them()
    {
        using var cluster = new TestCluster(TestCluster.OnLoopback(2));
        var near = cluster.Add(_folder["state"], start =>
            start.ArgumentList[start.ArgumentList.IndexOf("--workers") + 1] = "0"
        );
        await cluster.Formed();

        // The run is supervised on a node without workers. Its weights and counts each fill several frames.
        const string Design = "sim:sparse,items=100000";
        var large = await near.StartRun(
            new
            {
                source = Design,
                method = "forest",
                seed = 3,
                count = 2,
            }
        );
        Assert.Same(near, await cluster.SupervisorOf(large));
        var far = cluster.Add(_folder["state"]);
        await Undisturbed.Equals(near, large, "", Design, "--method", "forest", "--seed", "3", "--count", "2");
        await cluster.Formed();
        Assert.Equal(2, (await far.Samples(large)).Count);

        var feed = await far.StartRun(new { source = "push" });
        far = cluster.Without(await cluster.SupervisorOf(feed))[0];
        var tree = Enumerable.Range(1, 99_999).Select(item => $"item{item / 2},item{item}\n");
        await far.Push(feed, "winner,loser\n" + string.Concat(tree));
        Assert.Equal(100_000, (await far.Get($"/v1/runs/{feed}/estimate")).LengthOf("items"));
        await far.Send(HttpMethod.Post, $"/v1/runs/{feed}/cancel");

        var endless = await Task.WhenAll(
            Enumerable
                .Range(0, 24)
                .Select(seed => cluster.Nodes[seed % 2].StartRun(new { source = "sim:complete,items=32", seed }))
        );
        await far.Ended(await far.StartRun(new { source = "sim:complete,items=8", count = 100 }));
        await Task.WhenAll(endless.Select(run => cluster.Advance(far, run)));
        Assert.Equal(2, (await Task.WhenAll(endless.Select(cluster.SupervisorOf))).Distinct().Count());
    }

    public void Dispose() => _folder.Dispose();
}
