using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>
/// Pushes to one node with SQLite. Every request has an Idempotency-Key, and is answered only once durable.
/// </summary>
internal static class Feeds
{
    private const int Seconds = 15;

    private static readonly Simulator Votes = new(SimulationSpec.Parse("sim:complete,items=64"), 1);

    public static async Task Measure(string program)
    {
        Console.WriteLine("| Load | Comparisons/s | Median | 99th percentile | Backlog at the end | Peak memory |");
        foreach (var (size, connections) in new[] { (5000, 4), (1, 64) })
        {
            using var store = new Store();
            using var node = new Node([program], "--state", store.Path);
            await node.Ready();
            var run = await node.Start(new { seed = 1 });
            var warmUp = await Push(node, run, size, connections, 5);
            var (times, elapsed, _) = await Push(node, run, size, connections, Seconds);

            var status = await node.Get(run);
            var read = status.GetProperty("comparisons").GetProperty("read").GetInt64();
            var acknowledged = (long)size * (warmUp.Times.Length + times.Length);
            if (read != acknowledged)
                throw new InvalidOperationException("The node's count differs from what it acknowledged.");

            var rate = size * times.Length / elapsed;
            var median = times[times.Length / 2];
            var slow = times[times.Length * 99 / 100];
            var backlog = status.GetProperty("backlog").GetInt64();
            Console.WriteLine(
                $"| {size:N0} a request, {connections} connections | {rate:N0} | {median:F1} ms | {slow:F1} ms "
                    + $"| {backlog:N0} | {node.PeakMegabytes:F0} MB |"
            );
        }

        await Trickle(program);
    }

    /// <summary>Blocks of 100 make the workers far slower than the feed.</summary>
    public static async Task Flood(string program)
    {
        using var store = new Store();
        using var node = new Node([program], "--state", store.Path, "--workers", "1");
        await node.Ready();
        var run = await node.Start(new { seed = 1, block_size = 100 });
        Console.WriteLine("| After | Comparisons/s | Answers of 429 | Backlog | Memory |");
        for (var round = 1; round <= 6; round++)
        {
            var (times, elapsed, refused) = await Push(node, run, 5000, 4, 10);
            var rate = 5000 * times.Length / elapsed;
            var backlog = await Backlog(node, run);
            Console.WriteLine($"| {10 * round} s | {rate:N0} | {refused:N0} | {backlog:N0} | {node.Megabytes:F0} MB |");
        }
    }

    private static async Task Trickle(string program)
    {
        using var store = new Store();
        using var node = new Node([program], "--state", store.Path);
        await node.Ready();
        var run = await node.Start(new { seed = 1 });
        var estimate = 0.0;
        var used = 0.0;
        for (var sent = 1; sent <= 10; sent++)
        {
            var clock = Stopwatch.StartNew();
            using var response = await node.Http.PostAsync(run + "/comparisons", new ByteArrayContent(Body(sent, 1)));
            response.EnsureSuccessStatusCode();
            while (await WinsInEstimate(node, run) < sent)
                await Task.Delay(1);
            estimate = Math.Max(estimate, clock.Elapsed.TotalMilliseconds);
            while (await Backlog(node, run) > 0)
                await Task.Delay(1);
            used = Math.Max(used, clock.Elapsed.TotalMilliseconds);
            await Task.Delay(1000);
        }

        Console.WriteLine(
            $"One vote a second on a cold node: in the estimate within {estimate:F0} ms of being sent, "
                + $"and used and committed within {used:F0} ms."
        );
    }

    private static async Task<long> Backlog(Node node, string run)
    {
        var status = await node.Get(run);
        return status.GetProperty("backlog").GetInt64();
    }

    private static async Task<double> WinsInEstimate(Node node, string run)
    {
        var estimate = await node.Get(run + "/estimate");
        return estimate.GetProperty("items").EnumerateArray().Sum(item => item.GetProperty("wins").GetDouble());
    }

    private static byte[] Body(long number, int size) => Encoding.UTF8.GetBytes(Growth.Csv(Votes, number * size, size));

    private static async Task<(double[] Times, double Elapsed, int Refused)> Push(
        Node node,
        string run,
        int size,
        int connections,
        int seconds
    )
    {
        byte[][] bodies = [.. Enumerable.Range(0, size == 1 ? 50_000 : 200).Select(number => Body(number, size))];
        var times = new ConcurrentBag<double>();
        var clock = Stopwatch.StartNew();
        var sent = 0;
        var refused = 0;

        async Task KeepPushing()
        {
            while (clock.Elapsed.TotalSeconds < seconds)
            {
                var started = clock.Elapsed;
                using var body = new ByteArrayContent(bodies[Interlocked.Increment(ref sent) % bodies.Length]);
                using var request = new HttpRequestMessage(HttpMethod.Post, run + "/comparisons")
                {
                    Content = body,
                    Headers = { { "Idempotency-Key", Guid.NewGuid().ToString() } },
                };
                using var response = await node.Http.SendAsync(request);
                if (response.StatusCode == HttpStatusCode.TooManyRequests)
                {
                    Interlocked.Increment(ref refused);
                    await Task.Delay(response.Headers.RetryAfter!.Delta!.Value);
                    continue;
                }

                response.EnsureSuccessStatusCode();
                times.Add((clock.Elapsed - started).TotalMilliseconds);
            }
        }

        await Task.WhenAll(Enumerable.Range(0, connections).Select(_ => KeepPushing()));
        return ([.. times.Order()], clock.Elapsed.TotalSeconds, refused);
    }
}
