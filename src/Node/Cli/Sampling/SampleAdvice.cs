using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Cli.Planning;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>What a run's comparisons say about its samples: whether to trust them, and why they were few. None of it reaches the sampler.</summary>
/// <param name="names">The items.</param>
/// <param name="counts">The comparisons; null for a simulation, which follows the model and never runs out.</param>
internal sealed class SampleAdvice(IReadOnlyList<string> names, WinCounts? counts)
{
    /// <summary>Without --count, fewer samples than this are explained too.</summary>
    private const int FewSamples = 20;

    private readonly Task<string?> _warning = Task.Run(() =>
        counts is { Rows.Count: > 0 } ? PlanText.Warning(ModelCheck.Of(counts)) : null
    );

    /// <summary>No method could give a sample, however long it ran.</summary>
    public bool IsHopeless => counts is not null && !YieldLimits.Of(counts, new double[counts.ItemCount]).CanSample;

    public static SampleAdvice For(SampleInput input) =>
        new(input.Names, input.Dataset is null ? null : WinCounts.Of(input.Dataset.Table));

    public IEnumerable<string> Explain(RunView run)
    {
        if (_warning.Result is { } warning)
            yield return $"Warning: {warning} 'dsampler plan' shows where.";
        if (
            run is { Spec.Settings.Method: Method.Forest, Progress.Status: RunStatus.InputExhausted }
            && counts is { Rows.IsPairs: false }
            && !IsHopeless
        )
            yield return "forest uses one loser of each set, and cftp all of them, so --method cftp may give more. 'dsampler plan' compares the two.";
        if (run.Progress.SampleCount >= (run.Spec.Settings.Count ?? FewSamples))
            yield break;

        foreach (
            var line in run.Progress.Status == RunStatus.BudgetExhausted ? [BudgetRemedy(run)] : InputRemedies(run)
        )
            yield return line;
        if (run.Spec.Settings.Method is Method.Paper or Method.Direct && !IsHopeless)
            yield return $"{Words.Of(run.Spec.Settings.Method)} is a baseline. --method forest or cftp is as exact, and seldom needs more comparisons.";
    }

    private static string BudgetRemedy(RunView run)
    {
        var cost = run.Progress.SampleCount >= FewSamples ? run.CostPerSample!.Value : run.Progress.PredictedCost;
        return run.Spec.Settings.Count is { } count && cost * count > run.Spec.Settings.Budget
            ? $"Raise --budget to about {PlanText.Rough(run.Progress.Learning + (1.1 * cost * count))} for {count:N0}."
            : "Raise --budget for more.";
    }

    private IEnumerable<string> InputRemedies(RunView run)
    {
        if (counts is not { Rows.Count: > 0 })
            return
            [
                "The input holds no decided comparison among the items. Ties are not used, and --items or --min-comparisons may have left too few items.",
            ];

        var limits = YieldLimits.Of(counts);
        var needs = run.Spec.Kind == InputKind.Feed ? "With --shuffle, " : "";
        return
        [
            .. new PlanText(names).Limits(limits),
            .. YieldAdvice.Restrictions(limits).Take(2).Select(restriction => needs + PlanText.Describe(restriction)),
            "Add comparisons of those items, or name the items to keep with --items. 'dsampler plan' says which pairs help most.",
        ];
    }
}
