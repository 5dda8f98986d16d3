using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>What a method would cost and give.</summary>
/// <param name="Method">The method.</param>
/// <param name="ComparisonsPerSample">Once it has learned; infinite if no sample can come.</param>
/// <param name="Learning">Comparisons spent before the first attempt.</param>
/// <param name="ExpectedSamples">From one pass over the input.</param>
/// <param name="FromTrials">Whether the cost was measured in trial runs, rather than taken from the cost model.</param>
internal sealed record Forecast(
    Method Method,
    double ComparisonsPerSample,
    double Learning,
    double ExpectedSamples,
    bool FromTrials
)
{
    /// <summary>Trials of one method use about this many comparisons in all, which takes well under a second.</summary>
    private const long TrialComparisons = 16_000_000;

    /// <summary>So many samples give their cost to about 3%.</summary>
    private const int EnoughSamples = 1_000;

    /// <summary>With fewer samples than this, the trials say less about the cost than the model does.</summary>
    private const int FewestSamples = 20;

    private const int MostTrials = 16;

    public double ComparisonsFor(long samples) => Learning + (samples * ComparisonsPerSample);

    /// <summary>
    /// Runs the method on the table with seeds of its own and counts the samples, unless the model expects next to
    /// none.
    /// </summary>
    public static Forecast Of(
        Method method,
        ComparisonTable table,
        YieldLimits limits,
        double fiedler,
        CancellationToken cancel = default
    )
    {
        if (!limits.CanSample)
            return new Forecast(method, double.PositiveInfinity, 0, 0, FromTrials: false);

        var counts = limits.Counts;
        var size = new RowExpander(table, method).Size(table.Repeats);
        var modelledCost = new CostModel(method, counts, counts.Total, limits.LogStrengths).Best().SampleCost;
        var warmUp = method.AsListening().RequiredWarmUp(new RunSettings(method, 0), counts.ItemCount, fiedler);
        var modelled = new Forecast(
            method,
            modelledCost < CostModel.Hopeless ? modelledCost : double.PositiveInfinity,
            warmUp,
            Math.Max(0, size - warmUp) / modelledCost,
            FromTrials: false
        );

        // A comparison of many items takes as long as several of two.
        var affordable = TrialComparisons * 2 * table.Rows.Count / table.Rows.Members.Length;
        var budget = (long)Math.Min(Math.Min(size, affordable), modelled.ComparisonsFor(2 * EnoughSamples));
        var spendsWholeInput = budget == size;
        var highestTestableCost = spendsWholeInput ? 4 * size : (budget / FewestSamples) + warmUp;
        if (modelled.ComparisonsFor(1) > highestTestableCost)
            return modelled;

        var trials = RunTrials(method, table, budget, cancel);
        var samples = trials.Sum(trial => trial.SampleCount);
        var learning = Math.Max(warmUp, trials.Average(trial => trial.Learning));
        var isMeasured = samples >= FewestSamples;
        var cost = isMeasured ? (double)trials.Sum(trial => trial.Sampling) / samples : modelledCost;
        var expected = spendsWholeInput ? (double)samples / trials.Count : Math.Max(0, size - learning) / cost;
        return new Forecast(method, cost, learning, expected, isMeasured);
    }

    private static List<RunState> RunTrials(Method method, ComparisonTable table, long budget, CancellationToken cancel)
    {
        var trials = new List<RunState>();
        while (trials.Count < MostTrials)
        {
            var hasEnoughSamples = trials.Sum(trial => trial.SampleCount) >= EnoughSamples;
            var canAffordAnother = trials.Count * budget <= TrialComparisons - budget;
            if (hasEnoughSamples || !canAffordAnother)
                break;

            var settings = new RunSettings(method, Seed: long.MinValue + trials.Count) { Budget = budget };
            var run = SequentialRun.OfTable(table, settings);
            _ = run.Samples(cancel).Count();
            cancel.ThrowIfCancellationRequested();
            trials.Add(run.State);
        }

        return trials;
    }
}
