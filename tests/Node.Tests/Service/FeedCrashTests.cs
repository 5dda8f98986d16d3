using System.Net;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

public sealed class FeedCrashTests : IDisposable
{
    private readonly TempFolder _state = new();

    [Fact]
    public async Task Killing_the_node_in_mid_feed_loses_and_repeats_nothing()
    {
        using var node = NodeProcess.Launch(_state.Path, "--workers", "1");
        await node.Ready();
        var (plain, adaptive) = (new Votes(1, 0.4, 0.3, 0.2, 0.1), new Votes(2, 0.4, 0.3, 0.2, 0.1));
        (Votes Votes, Func<(string, string)> Next, string Run)[] feeds =
        [
            (
                plain,
                () => plain.Next(),
                await node.StartRun(
                    new
                    {
                        items = plain.Items,
                        method = "forest",
                        seed = 1,
                    }
                )
            ),
            (adaptive, adaptive.NextAgainstChampion, await node.StartRun(new { items = adaptive.Items, seed = 2 })),
        ];
        var seen = new Dictionary<string, List<(string, int)>>();

        for (var batch = 0; batch < 150; batch++)
        {
            var bodies = feeds.Select(feed => Votes.Csv(1000, feed.Next)).ToList();
            Task PushAll() =>
                Task.WhenAll(feeds.Zip(bodies, (feed, body) => node.Push(feed.Run, body, $"batch-{batch}")));
            if (batch is 40 or 100)
            {
                foreach (var feed in feeds)
                    seen[feed.Run] = await node.Samples(feed.Run);

                // The first kill meets the batches on their way. The second comes after their answers, which the client pretends to have missed.
                var pushing = PushAll();
                await (batch == 40 ? Task.Delay(2) : pushing);
                node.Kill();
                node.Start();
                await pushing;
            }

            await PushAll();
        }

        foreach (var (votes, _, run) in feeds)
        {
            await node.Send(HttpMethod.Post, $"/v1/runs/{run}/close");
            Votes.AssertAccountsAddUp(await node.Ended(run), 150_000);
            votes.AssertCountedOnceIn(await node.Get($"/v1/runs/{run}/estimate"));
            var samples = await node.Samples(run);
            Assert.Equal(seen[run], samples.Take(seen[run].Count));
            votes.AssertFollowedBy(samples.Select(sample => sample.Item), atLeast: 3000);
        }
    }

    [Fact]
    public async Task A_feed_that_no_worker_keeps_up_with_is_told_to_wait()
    {
        using var node = NodeProcess.Launch(_state.Path, "--workers", "0");
        await node.Ready();
        var (run, million) = (
            await node.StartRun(new { }),
            "winner,loser\n" + string.Concat(Enumerable.Repeat("a,b\nb,a\n", 500_000))
        );
        await node.Push(run, million);
        await node.Push(run, million);

        using var refused = await node.TryPush(run, "winner,loser\na,b\n");

        await OneNode.AssertProblem(refused, HttpStatusCode.TooManyRequests, "2,000,000");
        Assert.Equal(TimeSpan.FromSeconds(1), refused.Headers.RetryAfter?.Delta);
        Assert.Equal(2_000_000, (await node.Get($"/v1/runs/{run}")).GetProperty("backlog").GetInt32());
    }

    public void Dispose() => _state.Dispose();
}
