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
        Curve Gap(string name, double gamma) => new(name, Array.ConvertAll(sizes, n => new Point(n, GapOf(n, gamma))));
        Curve[] curves = [Gap("scaled", 1), Gap("unscaled", 0)];
        return new Figure("gap", "The chain on the valley", "Items", "Spectral gap", curves);
    }

    public static Figure RacingBias()
    {
        var path = Page.Simulator("path,weights=0.6:0.3:0.1");
        Curve Bias(string name, Func<Simulator, int, IEnumerable<int>> samples)
        {
            Point At(int workers) => new(workers, Distance(samples(path, workers), path));
            return new Curve(name, [.. Workers.AsParallel().AsOrdered().Select(At)]);
        }

        Curve[] curves = [Bias("in order", InOrder), Bias("first to finish", FirstToFinish)];
        return new Figure(
            "racing",
            "Several attempts at once",
            "Workers",
            "Total variation from D",
            curves,
            LogY: false
        );
    }

    private static double GapOf(int items, double gamma)
    {
        var simulator = Page.Simulator($"valley,items={items}");
        var counts = WinCounts.Of(simulator.Read(0, 4_000_000), items);
        var model = new CostModel(Method.Cftp, counts, counts.Total, simulator.LogProbabilities);
        var (pi, network) = model.Walk(gamma);
        return Fiedler.Gap(network, pi);
    }

    private static double Distance(IEnumerable<int> samples, Simulator truth)
    {
        double Excess(int item, double count) => (count / Races) - Math.Exp(truth.LogProbabilities[item]);
        return samples.CountBy(item => item).Sum(seen => Math.Max(0, Excess(seen.Key, seen.Value)));
    }

    private static IEnumerable<int> InOrder(Simulator path, int lanes)
    {
        var settings = new RunSettings(Method.Direct, Page.Seed) { Count = Races, Lanes = lanes };
        return SequentialRun.OfEndless(path, 3, settings).Samples();
    }

    private static IEnumerable<int> FirstToFinish(Simulator path, int workers)
    {
        var kernel = new CouplingKernel(new Weights(new double[3]), rejectEarly: false);
        var coins = new SeededCoins(Page.Seed, 0);
        (int Used, int Sample) Run(int racer)
        {
            var start = (long)racer * Track;
            kernel.Begin(0, coins);
            var used = kernel.Advance(path.Read(start, Track), 0, start, coins);
            return (used, kernel.Labels[0]);
        }

        for (var race = 0; race < Races; race++)
            yield return Enumerable.Range(race * workers, workers).Select(Run).MinBy(end => end.Used).Sample;
    }
}
