using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Benchmarks.Experiments;

/// <summary>Comparisons per sample of whole runs, which learn their own weights.</summary>
internal static class Costs
{
    public const int Samples = 1_000;

    public const long Cap = 300_000_000;

    private static readonly Method[] Methods = [Method.Forest, Method.Cftp, Method.Paper, Method.Direct];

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

    private static Curve[] Measure((int X, Simulator Simulator)[] inputs) =>
        [
            .. Methods.Select(method => new Curve(
                $"{method}".ToLowerInvariant(),
                [
                    .. inputs
                        .AsParallel()
                        .AsOrdered()
                        .Select(input => Run(input.X, input.Simulator, method))
                        .OfType<Point>(),
                ]
            )),
            Reference("floor", inputs, counts => YieldLimits.Of(counts).Floor),
        ];

    private static Curve Reference(string name, (int X, Simulator Simulator)[] inputs, Func<WinCounts, double> value) =>
        new(
            name,
            [
                .. inputs.Select(input => new Point(
                    input.X,
                    value(
                        WinCounts.Of(
                            input.Simulator.Read(0, 8_000_000 / input.Simulator.Spec.SetSize),
                            input.Simulator.Spec.ItemCount
                        )
                    )
                )),
            ],
            IsReference: true
        );

    /// <summary>Null if no sample came.</summary>
    private static Point? Run(int x, Simulator simulator, Method method)
    {
        var run = SequentialRun.OfEndless(
            simulator,
            simulator.Spec.ItemCount,
            new RunSettings(method, Page.Seed) { Count = Samples, Budget = Cap }
        );
        var samples = run.Samples().Count();
        return samples == 0 ? null : new Point(x, (double)run.State.Sampling / samples, Capped: samples < Samples);
    }
}
