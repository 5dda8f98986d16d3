using System.Net;
using System.Text;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using Microsoft.Data.Sqlite;

namespace DistributedSampler.Node.Tests.Service;

public sealed class FeedCrashTests : IDisposable
{
    private readonly TempFolder _state = new();

    [Fact]
    public async Task Killing_the_node_in_mid_feed_loses_and_repeats_nothing()
    {
        using var node = NodeProcess.Launch(_state.Path, "--workers", "1");
        await node.Ready();
        var plain = new Votes(1, 0.4, 0.3, 0.2, 0.1);
        var adaptive = new Votes(2, 0.4, 0.3, 0.2, 0.1);
        var plainRun = await node.StartRun(
            new
            {
                items = plain.Items,
                method = "forest",
                seed = 1,
            }
        );
        var adaptiveRun = await node.StartRun(new { items = adaptive.Items, seed = 2 });
        (Votes Votes, Func<(string, string)> Next, string Run)[] feeds =
        [
            (plain, () => plain.Next(), plainRun),
            (adaptive, adaptive.NextAgainstChampion, adaptiveRun),
        ];
        var seen = new Dictionary<string, List<(string, int)>>();

        for (var batch = 0; batch < 150; batch++)
        {
            var pushes = feeds
                .Select(feed => new Push(feed.Run, Votes.Csv(1000, feed.Next), $"batch-{batch}"))
                .ToList();
            if (batch is 40 or 100)
            {
                foreach (var feed in feeds)
                    seen[feed.Run] = await node.Samples(feed.Run);
            }

            if (batch == 40)
                await KillWhileInFlight(node, pushes);
            if (batch == 100)
                await KillAfterTheAnswers(node, pushes);
            await PushAll(node, pushes);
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
        var run = await node.StartRun(new { });
        var million = "winner,loser\n" + string.Concat(Enumerable.Repeat("a,b\nb,a\n", 500_000));
        await node.Push(run, million);
        await node.Push(run, million);

        using var refused = await node.TryPush(run, "winner,loser\na,b\n");

        await OneNode.AssertProblem(refused, HttpStatusCode.TooManyRequests, "2,000,000");
        Assert.Equal(TimeSpan.FromSeconds(1), refused.Headers.RetryAfter?.Delta);
        Assert.Equal(2_000_000, (await node.Get($"/v1/runs/{run}")).Whole("backlog"));
    }

    public void Dispose() => _state.Dispose();

    private static Task PushAll(NodeProcess node, List<Push> pushes) =>
        Task.WhenAll(pushes.Select(push => node.Push(push.Run, push.Body, push.Key)));

    /// <summary>The client pretends to have missed the answers, and so will send these batches again.</summary>
    private static async Task KillAfterTheAnswers(NodeProcess node, List<Push> pushes)
    {
        await PushAll(node, pushes);
        node.Kill();
        node.Start();
    }

    /// <summary>
    /// Each request is shown to be in flight: the node has asked for its body and been sent all of it, and the store's
    /// write lock, which the test holds, keeps it from being acknowledged.
    /// </summary>
    private async Task KillWhileInFlight(NodeProcess node, List<Push> pushes)
    {
        var handler = new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Timeout.InfiniteTimeSpan };
        using var client = new HttpClient(handler) { BaseAddress = node.Http.BaseAddress };
        using var store = new SqliteConnection($"Data Source={_state[Database.FileName]};Pooling=false");
        store.Open();
        using (store.BeginTransaction(deferred: false))
        {
            var bodies = pushes.Select(push => new WatchedBody(push.Body)).ToList();
            var requests = pushes.Zip(bodies, (push, body) => client.SendAsync(Request(push, body))).ToList();
            await Task.WhenAll(bodies.Select(body => body.Sent)).WaitAsync(Wait.Patience);
            node.Kill();

            // A request that had been answered, even with a refusal, would not fail here.
            foreach (var request in requests)
                await Assert.ThrowsAsync<HttpRequestException>(() => request);
        }

        node.Start();
    }

    /// <summary>The body is held back until the node's route begins to read it.</summary>
    private static HttpRequestMessage Request(Push push, HttpContent body)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, $"/v1/runs/{push.Run}/comparisons") { Content = body };
        request.Headers.Add("Idempotency-Key", push.Key);
        request.Headers.ExpectContinue = true;
        return request;
    }

    private sealed class WatchedBody(string csv) : StringContent(csv, Encoding.UTF8, "text/csv")
    {
        private readonly TaskCompletionSource _sent = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Sent => _sent.Task;

        protected override async Task SerializeToStreamAsync(
            Stream stream,
            TransportContext? context,
            CancellationToken cancellationToken
        )
        {
            await base.SerializeToStreamAsync(stream, context, cancellationToken);
            await stream.FlushAsync(cancellationToken);
            _sent.TrySetResult();
        }
    }

    private sealed record Push(string Run, string Body, string Key);
}
