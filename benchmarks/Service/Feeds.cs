using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>Pushes to one node with SQLite. Every request has an Idempotency-Key, and is answered only once durable.</summary>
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
            if (
                status.GetProperty("comparisons").GetProperty("read").GetInt64()
                != (long)size * (warmUp.Times.Length + times.Length)
            )
                throw new InvalidOperationException("The node's count differs from what it acknowledged.");
            Console.WriteLine(
                $"| {size:N0} a request, {connections} connections | {size * times.Length / elapsed:N0} | {times[times.Length / 2]:F1} ms | {times[times.Length * 99 / 100]:F1} ms "
                    + $"| {status.GetProperty("backlog").GetInt64():N0} | {node.PeakMegabytes:F0} MB |"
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
            Console.WriteLine(
                $"| {10 * round} s | {5000 * times.Length / elapsed:N0} | {refused:N0} | {(await node.Get(run)).GetProperty("backlog").GetInt64():N0} | {node.Megabytes:F0} MB |"
            );
        }
    }

    private static async Task Trickle(string program)
    {
        using var store = new Store();
        using var node = new Node([program], "--state", store.Path);
        await node.Ready();
        var run = await node.Start(new { seed = 1 });
        double estimate = 0,
            used = 0;
        for (var sent = 1; sent <= 10; sent++, await Task.Delay(1000))
        {
            var clock = Stopwatch.StartNew();
            (
                await node.Http.PostAsync(run + "/comparisons", new ByteArrayContent(Body(sent, 1)))
            ).EnsureSuccessStatusCode();
            while (
                (await node.Get(run + "/estimate"))
                    .GetProperty("items")
                    .EnumerateArray()
                    .Sum(item => item.GetProperty("wins").GetDouble()) < sent
            )
                await Task.Delay(1);
            estimate = Math.Max(estimate, clock.Elapsed.TotalMilliseconds);
            while ((await node.Get(run)).GetProperty("backlog").GetInt64() > 0)
                await Task.Delay(1);
            used = Math.Max(used, clock.Elapsed.TotalMilliseconds);
        }

        Console.WriteLine(
            $"One vote a second on a cold node: in the estimate within {estimate:F0} ms of being sent, and used and committed within {used:F0} ms."
        );
    }

    private static byte[] Body(long number, int size)
    {
        var (block, csv) = (Votes.Read(number * size, size), new StringBuilder("winner,loser\n"));
        for (var row = 0; row < size; row++)
            csv.Append(Votes.Items[block[row][0]]).Append(',').Append(Votes.Items[block[row][1]]).Append('\n');
        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    private static async Task<(double[] Times, double Elapsed, int Refused)> Push(
        Node node,
        string run,
        int size,
        int connections,
        int seconds
    )
    {
        byte[][] bodies = [.. Enumerable.Range(0, size == 1 ? 50_000 : 200).Select(number => Body(number, size))];
        var (times, clock, sent, refused) = (new ConcurrentBag<double>(), Stopwatch.StartNew(), 0, 0);
        await Task.WhenAll(
            Enumerable
                .Range(0, connections)
                .Select(async _ =>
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
                })
        );
        return ([.. times.Order()], clock.Elapsed.TotalSeconds, refused);
    }
}
