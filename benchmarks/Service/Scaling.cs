using System.Diagnostics;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>
/// Comparisons a second on one design: bare, through the actors, and across nodes. Start-up is left out of all.
/// </summary>
internal static class Scaling
{
    private const string Design = "sim:complete,items=64";

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan NodeWarmUp = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(5);

    public static async Task Measure(string program, string method)
    {
        var bare = Bare(Enum.Parse<Method>(method, ignoreCase: true));
        Console.WriteLine($"| {method}, simulator and kernel alone | {bare / 1e6:F0} million/s | |");
        var one = await Command(program, method, 1);
        Console.WriteLine($"| {method}, sample, 1 worker | {one / 1e6:F0} million/s | {one / bare:P0} of bare |");
        var two = await Command(program, method, 2);
        Console.WriteLine(
            $"| {method}, sample, 2 workers | {two / 1e6:F0} million/s | {two / one:F2} times 1 worker |"
        );
        var oneNode = await Cluster(program, method, 1);
        Console.WriteLine($"| {method}, 1 node on 1 core | {oneNode / 1e6:F0} million/s | |");
        var twoNodes = await Cluster(program, method, 2);
        var gain = twoNodes / oneNode;
        Console.WriteLine(
            $"| {method}, 2 nodes on a core each | {twoNodes / 1e6:F0} million/s | {gain:F2} times 1 node |"
        );
    }

    /// <summary>One task of a settled epoch, moved along the input, with nothing counted for the learner.</summary>
    private static double Bare(Method method)
    {
        var simulator = new Simulator(SimulationSpec.Parse(Design), 1);
        var run = SequentialRun.OfEndless(
            simulator,
            simulator.Items.Length,
            new RunSettings(method, 1) { Lanes = RunSettings.DefaultLanes(InputKind.Simulator) }
        );
        _ = run.Samples().First(_ => run.State is { Committed: > 300_000_000, Pending.IsEmpty: false });
        var task = run.State.TaskFor(run.State.Pending[0]);

        var clock = Stopwatch.StartNew();
        var used = 0L;
        while (clock.Elapsed < Window)
            used += BlockRunner.Run(task with { Cut = task.Cut with { Start = used, Learn = false } }, simulator).Used;
        return used / clock.Elapsed.TotalSeconds;
    }

    /// <summary>The rate of samples printed within the window, times what the run says a sample cost.</summary>
    private static async Task<double> Command(string program, string method, int workers)
    {
        var start = new ProcessStartInfo(
            program,
            ["sample", Design, "--method", method, "--seed", "1", "--workers", $"{workers}", "--output", "json"]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        using var output = new MemoryStream();
        var copying = process.StandardOutput.BaseStream.CopyToAsync(output);
        var clock = Stopwatch.StartNew();
        await Task.Delay(WarmUp);
        var from = (int)output.Length;
        var began = clock.Elapsed;
        await Task.Delay(Window);
        var to = (int)output.Length;
        var elapsed = clock.Elapsed - began;
        using (var kill = Process.Start("sh", ["-c", $"kill {process.Id}"]))
            await Task.WhenAll(copying, kill.WaitForExitAsync());

        var json = JsonElement.Parse(output.ToArray());
        var cost =
            json.GetProperty("comparisons").GetProperty("sampling").GetDouble()
            / json.GetProperty("samples").GetArrayLength();
        return output.GetBuffer().AsSpan(from..to).Count((byte)',') * cost / elapsed.TotalSeconds;
    }

    private static async Task<double> Cluster(string program, string method, int size)
    {
        using var store = new Store();
        string[] addresses = [.. Enumerable.Range(0, size).Select(_ => Node.FreeAddress())];
        string[] shared = ["--join", addresses[0], "--state", store.Path, "--workers", "1"];
        Node OnCore(string address, int core) =>
            new(["taskset", "-c", $"{core}", program], ["--listen", address, .. shared]);
        Node[] nodes = [.. addresses.Select(OnCore)];
        try
        {
            await Task.WhenAll(nodes.Select(node => node.Ready()));
            var run = await nodes[0]
                .Start(
                    new
                    {
                        source = Design,
                        method,
                        seed = 1,
                    }
                );
            async Task<double> Used() =>
                (await nodes[0].Get(run)).GetProperty("comparisons").GetProperty("sampling").GetDouble();

            await Used();
            await Task.Delay(NodeWarmUp);
            var before = await Used();
            var clock = Stopwatch.StartNew();
            await Task.Delay(Window);
            return (await Used() - before) / clock.Elapsed.TotalSeconds;
        }
        finally
        {
            Array.ForEach(nodes, node => node.Dispose());
        }
    }
}
