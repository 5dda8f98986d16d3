using System.Diagnostics;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>How long a node that was killed takes to bring back feeds that have had votes, and are idle.</summary>
internal static class Restart
{
    private const int Feeds = 500;
    private const int Batches = 20;
    private const int BatchRows = 50;

    /// <param name="program">The published program.</param>
    /// <param name="state">An empty PostgreSQL database; null for SQLite.</param>
    public static async Task Measure(string program, string? state)
    {
        using var store = new Store();
        string[] options = ["--state", state ?? store.Path, "--listen", Node.FreeAddress()];
        using (var first = new Node([program], options))
            await Fill(first);

        for (var round = 0; round < 3; round++)
        {
            var clock = Stopwatch.StartNew();
            using var node = new Node([program], options);
            await node.Ready();
            var ready = clock.Elapsed.TotalSeconds;
            while (await Awake(node) < Feeds && clock.Elapsed.TotalMinutes < 4)
                await Task.Delay(250);
            Console.WriteLine(
                $"Ready after {ready:F1} s, and {await Awake(node)} feeds awake after {clock.Elapsed.TotalSeconds:F1} s, "
                    + $"with {node.CpuSeconds:F1} s of CPU and {node.PeakMegabytes:F0} MB."
            );
        }
    }

    private static async Task Fill(Node node)
    {
        await node.Ready();
        var votes = new Simulator(SimulationSpec.Parse("sim:complete,items=10"), 1);
        var runs = new List<string>();
        while (runs.Count < Feeds)
            runs.Add(await node.Start(new { }));
        for (var batch = 0; batch < Batches; batch++)
        {
            var csv = Growth.Csv(votes, batch * BatchRows, BatchRows);
            foreach (var some in runs.Chunk(4))
                await Task.WhenAll(some.Select(run => Growth.Push(node, run, csv)));
        }

        await Task.Delay(3000);
    }

    /// <summary>A run has metrics once it has recovered, and takes requests.</summary>
    private static async Task<int> Awake(Node node)
    {
        var lines = (await node.Http.GetStringAsync("/metrics")).Split('\n');
        return lines.Count(line => line.StartsWith("dsampler_paused{", StringComparison.Ordinal) && line.EndsWith('0'));
    }
}
