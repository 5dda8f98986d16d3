using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>
/// Judges that answer at once, on one asking run of one node with SQLite. Each lease and each answer is durable before
/// its reply. The same run goes on from round to round, so the memory shows whether it grows.
/// </summary>
internal static class Judges
{
    private const int Items = 64;
    private const int Rounds = 3;
    private const int Seconds = 10;

    public static async Task Measure(string program)
    {
        using var store = new Store();
        using var node = new Node([program], "--state", store.Path);
        await node.Ready();
        var items = Enumerable.Range(0, Items).Select(item => $"{item}");
        var run = await node.Start(
            new
            {
                source = "ask",
                items,
                count = long.MaxValue,
                seed = 1,
            }
        );

        Console.WriteLine("| Judges | Questions a request | Answers/s | Answers so far | Memory | Store |");
        var acknowledged = 0L;
        foreach (var (judges, batch) in new[] { (8, 1), (4, 64) })
        {
            for (var round = 0; round < Rounds; round++)
            {
                var clock = Stopwatch.StartNew();
                var counts = await Task.WhenAll(
                    Enumerable.Range(0, judges).Select(_ => Judge(node, run, batch, clock))
                );
                var rate = counts.Sum() / clock.Elapsed.TotalSeconds;
                acknowledged += counts.Sum();
                var stored = new DirectoryInfo(store.Path).GetFiles().Sum(file => file.Length) / 1e6;
                Console.WriteLine(
                    $"| {judges} | {batch} | {rate:N0} | {acknowledged:N0} | {node.Megabytes:F0} MB | {stored:F0} MB |"
                );
            }
        }

        var status = await node.Get(run);
        if (status.GetProperty("comparisons").GetProperty("read").GetInt64() != acknowledged)
            throw new InvalidOperationException("The node's count differs from what it acknowledged.");
    }

    /// <summary>The strengths rise evenly to a ratio of 10.</summary>
    public static string WinnerOf(JsonElement question, int items, Random random)
    {
        double StrengthOf(string side)
        {
            var item = int.Parse(question.GetProperty(side).GetString()!, CultureInfo.InvariantCulture);
            return Math.Pow(10, item / (items - 1.0));
        }

        var first = StrengthOf("first");
        var firstWins = random.NextDouble() * (first + StrengthOf("second")) < first;
        return firstWins ? "first" : "second";
    }

    private static async Task<long> Judge(Node node, string run, int count, Stopwatch clock)
    {
        var answered = 0L;
        while (clock.Elapsed.TotalSeconds < Seconds)
        {
            var lent = await Post(node, run + "/questions", new { count });
            var answers = lent.GetProperty("questions").EnumerateArray().Select(Answer).ToList();
            await Post(node, run + "/answers", new { answers });
            answered += answers.Count;
        }

        return answered;
    }

    private static object Answer(JsonElement question) =>
        new { id = question.GetProperty("id").GetString(), winner = WinnerOf(question, Items, Random.Shared) };

    private static async Task<JsonElement> Post(Node node, string path, object body)
    {
        using var response = await node.Http.PostAsJsonAsync(path, body);
        return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
    }
}
