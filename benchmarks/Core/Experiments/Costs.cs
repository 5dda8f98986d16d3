using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Benchmarks.Experiments;

/// <summary>Comparisons per sample of whole runs, which learn their own weights.</summary>
internal static class Costs
{
    public const int Samples = 1_000;

    public const long Cap = 300_000_000;

    public static Figure AgainstItems(string design, int[] sizes)
    {
        var simulators = sizes.Select(n => (n, Page.Simulator($"{design},items={n}"))).ToArray();
        var bound = Reference("n²/λ", simulators, counts =>
            (double)counts.ItemCount * counts.ItemCount / Fiedler.Of(counts)
        );
        return new Figure(
            $"cost-{design}",
            $"The {design} design",
            "Items",
            "Comparisons per sample",
            [.. Measure(simulators), bound]
        );
    }

    public static Figure AgainstSetSize(int items, int[] sizes) =>
        new(
            "cost-sets",
            $"Sets drawn from {items} items",
            "Set size",
            "Comparisons per sample",
            Measure([.. sizes.Select(size => (size, Page.Simulator($"complete,items={items},set={size}")))])
        );

    private static Curve[] Measure((int X, Simulator Simulator)[] inputs)
    {
        Curve CostOf(Method method)
        {
            var points = inputs.AsParallel().AsOrdered().Select(input => Run(input.X, input.Simulator, method));
            return new Curve($"{method}".ToLowerInvariant(), [.. points.OfType<Point>()]);
        }

        var floor = Reference("floor", inputs, counts => YieldLimits.Of(counts).Floor);
        return [.. MethodCatalog.Listening.Select(CostOf), floor];
    }

    private static Curve Reference(string name, (int X, Simulator Simulator)[] inputs, Func<WinCounts, double> value)
    {
        static WinCounts Counts(Simulator simulator) =>
            WinCounts.Of(simulator.Read(0, 8_000_000 / simulator.Spec.SetSize), simulator.Spec.ItemCount);
        var points = Array.ConvertAll(inputs, input => new Point(input.X, value(Counts(input.Simulator))));
        return new Curve(name, points, IsReference: true);
    }

    /// <summary>Null if no sample came.</summary>
    private static Point? Run(int x, Simulator simulator, Method method)
    {
        var settings = new RunSettings(method, Page.Seed) { Count = Samples, Budget = Cap };
        var run = SequentialRun.OfEndless(simulator, simulator.Spec.ItemCount, settings);
        var samples = run.Samples().Count();
        return samples == 0 ? null : new Point(x, (double)run.State.Sampling / samples, Capped: samples < Samples);
    }
}
