using MathNet.Numerics;

namespace DistributedSampler.Core.Guarantees;

/// <summary>How likely a run is, or was, to end before it has the samples that were asked for.</summary>
internal static class ShortfallChance
{
    /// <summary>With this many samples, the run's own cost is better known than the model's.</summary>
    private const int EnoughSamples = 50;

    /// <summary>Allows for the cost model's error.</summary>
    private const double ModelMargin = 1.25;

    /// <summary>
    /// Each sample is taken to need an exponential number of comparisons. The chance must not rest on the luck of a few
    /// samples: were only slow runs marked, the unmarked ones would be the quick ones, which is the very bias.
    /// </summary>
    public static double Of(RunFacts run)
    {
        var room = Room(run);
        if (double.IsPositiveInfinity(room))
            return 0;
        if (run.Settings.Count is not { } count)
            return 1;

        var cost = CostOfSample(run);
        if (cost == 0)
            return 0;
        return SpecialFunctions.GammaUpperRegularized(count, Math.Max(0, room - run.Learning) / cost);
    }

    /// <summary>The comparisons that the run can use in all.</summary>
    public static double Room(RunFacts run)
    {
        var input = run.Input.Closed ? run.Input.Available : double.PositiveInfinity;
        return Math.Min(input, run.Settings.Budget ?? double.PositiveInfinity);
    }

    private static double CostOfSample(RunFacts run)
    {
        var seen = run.SampleCount == 0 ? 0 : (double)run.Sampling / run.SampleCount;
        if (run.SampleCount >= EnoughSamples)
            return seen * (1 + (1 / Math.Sqrt(run.SampleCount)));
        var modelled = run.Findings.SampleCost > 0 ? run.Findings.SampleCost : run.PredictedCost;
        return ModelMargin * Math.Max(seen, modelled);
    }
}
