using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>What grows on a node that runs for long, each on a node of its own with SQLite.</summary>
internal static class Growth
{
    private const int BatchRows = 10_000;

    public static Dictionary<string, Func<Node, Task>> Cases { get; } =
        new()
        {
            ["sets"] = node => Feed(node, "sim:complete,items=200,set=8", millions: 12),
            ["pairs"] = node => Feed(node, "sim:complete,items=10000", millions: 8),
            ["simulation"] = Simulation,
            ["names"] = Names,
            ["metrics"] = Metrics,
        };

    public static async Task Measure(string program, string name)
    {
        using var store = new Store();
        using var node = new Node([program], "--state", store.Path);
        await node.Ready();
        Console.WriteLine($"{name}:");
        await Cases[name](node);
    }

    public static async Task Push(Node node, string run, string csv)
    {
        while (true)
        {
            using var response = await node.Http.PostAsync(run + "/comparisons", new StringContent(csv));
            if (response.StatusCode != HttpStatusCode.TooManyRequests)
            {
                response.EnsureSuccessStatusCode();
                return;
            }

            await Task.Delay(100);
        }
    }

    public static string Csv(Simulator votes, long start, int rows)
    {
        var block = votes.Read(start, rows);
        var csv = new StringBuilder(block.IsPairs ? "winner,loser\n" : "choice,set\n");
        for (var row = 0; row < rows; row++)
        {
            csv.Append(votes.Items[block[row][0]]).Append(',');
            foreach (var item in block[row][(block.IsPairs ? 1 : 0)..])
                csv.Append(votes.Items[item]).Append('|');
            csv[^1] = '\n';
        }

        return csv.ToString();
    }

    private static async Task Feed(Node node, string design, int millions)
    {
        var votes = new Simulator(SimulationSpec.Parse(design), 1);
        var run = await node.Start(new { seed = 1 });
        for (var rows = BatchRows; rows <= millions * 1_000_000; rows += BatchRows)
        {
            await Push(node, run, Csv(votes, rows - BatchRows, BatchRows));
            if (rows % 2_000_000 == 0)
                await ShowEstimate(node, run, $"{rows:N0} rows");
        }
    }

    private static async Task Simulation(Node node)
    {
        var run = await node.Start(
            new
            {
                source = "sim:complete,items=200,set=8",
                budget = 20_000_000,
                seed = 1,
            }
        );
        await Ended(node, run);
        await ShowEstimate(node, run, "20,000,000 rows");
    }

    private static async Task Names(Node node)
    {
        var run = await node.Start(new { seed = 1 });
        for (var first = 0; first < 500_000; first += BatchRows)
        {
            var rows = Enumerable.Range(first, BatchRows).Select(row => $"item{2 * row},item{(2 * row) + 1}\n");
            await Push(node, run, "winner,loser\n" + string.Concat(rows));
        }

        while ((await node.Get(run)).GetProperty("backlog").GetInt64() > 0)
            await Task.Delay(100);
        Console.WriteLine($"| Before the estimate | peak {node.PeakMegabytes:F0} MB |");
        foreach (var query in (string[])["", "?format=csv", "?scale=elo"])
        {
            await using var estimate = await node.Http.GetStreamAsync($"{run}/estimate{query}");
            await estimate.CopyToAsync(Stream.Null);
            Console.WriteLine($"| After /estimate{query} | peak {node.PeakMegabytes:F0} MB |");
        }
    }

    private static async Task Metrics(Node node)
    {
        var run = "";
        for (var runs = 1; runs <= 2_100; runs++)
        {
            run = await node.Start(new { });
            await node.Http.PostAsync(run + "/cancel", null);
            if (runs % 100 == 0)
                await node.Http.GetStringAsync("/metrics");
        }

        var page = await node.Http.GetStringAsync("/metrics");
        var isShown = page.Contains(run.Split('/')[^1], StringComparison.Ordinal);
        Console.WriteLine($"| Run 2,100 is {(isShown ? "shown" : "MISSING")} | peak {node.PeakMegabytes:F0} MB |");
    }

    private static async Task Ended(Node node, string run)
    {
        while ((await node.Get(run)).GetProperty("status").GetString() == "running")
            await Task.Delay(100);
    }

    private static async Task ShowEstimate(Node node, string run, string when)
    {
        var clock = Stopwatch.StartNew();
        var estimate = await node.Get(run + "/estimate");
        IEnumerable<JsonElement> Each(string list) => estimate.GetProperty(list).EnumerateArray();
        var wins = Each("items").Sum(item => item.GetProperty("wins").GetDouble());
        Console.WriteLine(
            $"| {when} | {wins:N0} wins and {Each("notes").Count()} notes, in {clock.Elapsed.TotalSeconds:F1} s "
                + $"| {node.Megabytes:F0} MB | peak {node.PeakMegabytes:F0} MB |"
        );
    }
}
