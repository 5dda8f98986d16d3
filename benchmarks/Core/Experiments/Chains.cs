using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Coupling;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Benchmarks.Experiments;

/// <summary>How fast the chain under the coupling mixes, and what racing it does to the law.</summary>
internal static class Chains
{
    public const int Races = 200_000;

    /// <summary>Each racer has comparisons of its own. Three items all but surely coalesce within so many.</summary>
    private const int Track = 128;

    private static readonly int[] Workers = [1, 2, 4, 8, 16];

    public static Figure SpectralGap(int[] sizes)
    {
        Curve Gap(string name, double gamma) =>
            new(
                name,
                [
                    .. sizes.Select(n =>
                    {
                        var simulator = Page.Simulator($"valley,items={n}");
                        var counts = WinCounts.Of(simulator.Read(0, 4_000_000), n);
                        var (pi, network) = new CostModel(
                            Method.Cftp,
                            counts,
                            counts.Total,
                            simulator.LogProbabilities
                        ).Walk(gamma);
                        return new Point(n, Fiedler.Gap(network, pi));
                    }),
                ]
            );
        return new Figure(
            "gap",
            "The chain on the valley",
            "Items",
            "Spectral gap",
            [Gap("scaled", 1), Gap("unscaled", 0)]
        );
    }

    public static Figure RacingBias()
    {
        var path = Page.Simulator("path,weights=0.6:0.3:0.1");
        Curve Bias(string name, Func<int, IEnumerable<int>> samples) =>
            new(
                name,
                [
                    .. Workers
                        .AsParallel()
                        .AsOrdered()
                        .Select(workers => new Point(
                            workers,
                            samples(workers)
                                .CountBy(item => item)
                                .Sum(seen =>
                                    Math.Max(
                                        0,
                                        ((double)seen.Value / Races) - Math.Exp(path.LogProbabilities[seen.Key])
                                    )
                                )
                        )),
                ]
            );
        return new Figure(
            "racing",
            "Several attempts at once",
            "Workers",
            "Total variation from D",
            LogY: false,
            Curves:
            [
                Bias("in order", lanes =>
                    SequentialRun
                        .OfEndless(path, 3, new RunSettings(Method.Direct, Page.Seed) { Count = Races, Lanes = lanes })
                        .Samples()
                ),
                Bias("first to finish", workers => Race(path, workers)),
            ]
        );
    }

    private static IEnumerable<int> Race(Simulator path, int workers)
    {
        var (kernel, coins) = (
            new CouplingKernel(new Weights(new double[3]), rejectEarly: false),
            new SeededCoins(Page.Seed, 0)
        );
        (int Used, int Sample) Run(long start)
        {
            kernel.Begin(0, coins);
            return (kernel.Advance(path.Read(start, Track), 0, start, coins), kernel.Labels[0]);
        }

        return Enumerable
            .Range(0, Races)
            .Select(race =>
                Enumerable
                    .Range(race * workers, workers)
                    .Select(racer => Run((long)racer * Track))
                    .MinBy(end => end.Used)
                    .Sample
            );
    }
}
