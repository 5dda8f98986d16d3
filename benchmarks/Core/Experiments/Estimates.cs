using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace DistributedSampler.Benchmarks.Experiments;

/// <summary>How the estimate and the empirical Fiedler value close in on the truth.</summary>
internal static class Estimates
{
    public const int Items = 32;

    public const int Repeats = 40;

    private static readonly int[] Lengths = [1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000];

    public static Figure LearningError() =>
        new(
            "learning",
            $"Learning {Items} items",
            "Comparisons",
            "Largest relative error",
            [Error("complete"), Error("sparse"), Error("valley")]
        );

    public static Figure FiedlerSpread() =>
        new(
            "fiedler",
            $"The empirical Fiedler value of {Items} items",
            "Comparisons",
            "Relative error",
            [Spread("complete", 2.0 / (Items - 1)), Spread("path", (2 - (2 * Math.Cos(Math.PI / Items))) / (Items - 1))]
        );

    private static Curve Error(string design) => Median(design, LargestError);

    private static double LargestError(WinCounts counts, double[] logTruth)
    {
        var estimate = Fitter.Fit(counts, new FitterOptions { Prior = 0.01 }).Probabilities();
        return estimate.Select((share, item) => Math.Abs((share / Math.Exp(logTruth[item])) - 1)).Max();
    }

    private static Curve Spread(string design, double fiedler) =>
        Median(design, (counts, _) => Math.Abs((Fiedler.Of(counts) / fiedler) - 1));

    private static Curve Median(string design, Func<WinCounts, double[], double> error)
    {
        var simulator = Page.Simulator($"{design},items={Items}");
        double ErrorOf(int length, int repeat)
        {
            var block = simulator.Read((long)repeat * length, length);
            return error(WinCounts.Of(block, Items), simulator.LogProbabilities);
        }

        Point MedianAt(int length) =>
            new(length, ParallelEnumerable.Range(0, Repeats).Select(repeat => ErrorOf(length, repeat)).Median());
        return new Curve(design, Array.ConvertAll(Lengths, MedianAt));
    }
}
