using System.Net;
using System.Text;
using DistributedSampler.Node.Tests.Servers;

namespace DistributedSampler.Node.Tests.Cluster;

/// <summary>
/// A run that the test feeds as a careful client does: each batch goes to one node after another, under one key, until
/// it is acknowledged.
/// </summary>
internal sealed class Feed : IDisposable
{
    private const int Seed = 11;
    private const int Rows = 400;
    private const string Header = "winner,loser\n";

    private static readonly string[] Items = ["a", "b", "c", "d", "e"];
    private static readonly TimeSpan TryTime = TimeSpan.FromSeconds(1);

    private readonly TestCluster _cluster;
    private readonly List<string> _batches = [];
    private readonly Random _random = new(Seed);
    private readonly CancellationTokenSource _stop = new();
    private Task _feeding = Task.CompletedTask;
    private int _tries;

    private Feed(TestCluster cluster, string run)
    {
        _cluster = cluster;
        Run = run;
    }

    public string Run { get; }

    public static async Task<Feed> Start(TestCluster cluster)
    {
        var run = await cluster
            .Nodes[0]
            .StartRun(
                new
                {
                    source = "push",
                    items = Items,
                    seed = Seed,
                }
            );
        return new Feed(cluster, run);
    }

    /// <summary>Pushes in the background until <see cref="Check"/>.</summary>
    public void KeepFeeding() =>
        _feeding = Task.Run(async () =>
        {
            while (!_stop.IsCancellationRequested)
            {
                await PushNext();
                await Task.Delay(100);
            }
        });

    public Task PushNext(NodeProcess? to = null)
    {
        var rows = new StringBuilder();
        for (var row = 0; row < Rows; row++)
        {
            var first = _random.Next(Items.Length);
            var second = (first + 1 + _random.Next(Items.Length - 1)) % Items.Length;
            var firstWins = _random.Next(first + second + 2) <= first;
            var (winner, loser) = firstWins ? (first, second) : (second, first);
            rows.Append(Items[winner]).Append(',').Append(Items[loser]).Append('\n');
        }

        _batches.Add(rows.ToString());
        return Push(_batches.Count - 1, to);
    }

    /// <summary>
    /// Closes the feed. Every batch must count once, however often it was sent, and give the samples of one process.
    /// </summary>
    public async Task Check(NodeProcess asked)
    {
        await _stop.CancelAsync();
        await _feeding;
        await Push(0, asked);
        await _cluster.Until(
            async () => (await asked.Send(HttpMethod.Post, $"/v1/runs/{Run}/close")).Flag("closed"),
            "the feed to close"
        );
        string[] arguments = ["-", "--seed", $"{Seed}", "--items", string.Join(',', Items)];
        await Undisturbed.Equals(asked, Run, Header + string.Concat(_batches), arguments);
        Assert.Equal(_batches.Count * Rows, (await asked.Ended(Run)).GetProperty("comparisons").Number("read"));
    }

    public void Dispose() => _stop.Cancel();

    private Task Push(int batch, NodeProcess? to) =>
        _cluster.Until(
            async () =>
            {
                // A request that is given up stays on its way, so the cluster also gets late duplicates.
                var node = to ?? _cluster.Nodes[_tries++ % _cluster.Nodes.Count];
                var sending = node.TryPush(Run, Header + _batches[batch], $"batch-{batch}");
                if (to is null && await Task.WhenAny(sending, Task.Delay(TryTime)) != sending)
                    return false;
                using var response = await sending;
                Assert.True(
                    response.StatusCode is HttpStatusCode.OK or HttpStatusCode.ServiceUnavailable,
                    await response.Content.ReadAsStringAsync()
                );
                return response.IsSuccessStatusCode;
            },
            $"batch {batch} to be acknowledged"
        );
}
