using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Planning;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>Whether to trust a run's samples, and why they were few. None of it reaches the sampler.</summary>
/// <param name="names">The items.</param>
/// <param name="counts">The comparisons; null for a simulation, which follows the model and never runs out.</param>
internal sealed class SampleAdvice(IReadOnlyList<string> names, WinCounts? counts)
{
    /// <summary>When no count is asked for, fewer samples than this are explained too.</summary>
    private const int FewSamples = 20;

    private readonly Task<string?> _warning = Task.Run(() =>
        counts is { Rows.Count: > 0 } ? Findings.Warning(ModelCheck.Of(counts)) : null
    );

    /// <summary>No method could give a sample, however long it ran.</summary>
    public bool IsHopeless => counts is not null && !YieldLimits.Of(counts, new double[counts.ItemCount]).CanSample;

    public static SampleAdvice For(SampleInput input) =>
        new(input.Names, input.Dataset is null ? null : WinCounts.Of(input.Dataset.Table));

    public IEnumerable<Fault> Explain(RunView run) => Sentences(run).Select(sentence => new Fault(sentence));

    private static Phrase BudgetRemedy(RunView run)
    {
        var cost = run.Progress.SampleCount >= FewSamples ? run.CostPerSample!.Value : run.Progress.PredictedCost;
        if (run.Spec.Settings.Count is not { } count || !(cost * count > run.Spec.Settings.Budget))
            return $"Raise {RunSetting.Budget} for more.";
        var needed = run.Progress.Learning + (1.1 * cost * count);
        return $"Raise {RunSetting.Budget} to about {Findings.Rough(needed)} for {count:N0}.";
    }

    private IEnumerable<Phrase> Sentences(RunView run)
    {
        var method = run.Spec.Settings.Method;
        if (_warning.Result is { } warning)
            yield return $"Warning: {warning} 'dsampler plan' shows where.";
        var usedUpSets = run.Progress.Status == RunStatus.InputExhausted && counts is { Rows.IsPairs: false };
        if (method.Traits().UsesOneLoser && usedUpSets && !IsHopeless)
        {
            yield return $"forest uses one loser of each set, and cftp all of them, "
                + $"so {RunSetting.Method.To("cftp")} may give more. 'dsampler plan' compares the two.";
        }

        if (run.Progress.SampleCount >= (run.Spec.Settings.Count ?? FewSamples))
            yield break;
        foreach (
            var line in run.Progress.Status == RunStatus.BudgetExhausted ? [BudgetRemedy(run)] : InputRemedies(run)
        )
            yield return line;
        if (method.Traits().IsBaseline && !IsHopeless)
        {
            yield return $"{Words.Of(method)} is a baseline. "
                + $"{RunSetting.Method.To("forest")} or cftp is as exact, and seldom needs more comparisons.";
        }
    }

    private IEnumerable<Phrase> InputRemedies(RunView run)
    {
        if (counts is not { Rows.Count: > 0 })
        {
            yield return $"The input holds no decided comparison among the items. Ties are not used, and "
                + $"{SelectionSetting.Items} or {SelectionSetting.MinComparisons} may have left too few items.";
            yield break;
        }

        var limits = YieldLimits.Of(counts);
        foreach (var line in Findings.Limits(limits, names))
            yield return line;
        foreach (var restriction in YieldAdvice.Restrictions(limits).Take(2).Select(Findings.Describe))
            yield return run.Spec.Kind == InputKind.Feed
                ? (Phrase)$"With {RunSetting.Shuffle}, {restriction}"
                : restriction;
        yield return $"Add comparisons of those items, or name the items to keep with {SelectionSetting.Items}. "
            + $"'dsampler plan' says which pairs help most.";
    }
}
