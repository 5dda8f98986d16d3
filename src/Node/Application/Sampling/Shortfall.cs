using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Planning;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>
/// Says why a run gave few samples. It never advises another try on the same comparisons: only a draw that fell short
/// would be made again, and that biases it whichever setting is changed.
/// </summary>
internal static class Shortfall
{
    /// <summary>When no count is asked for, fewer samples than this are explained too.</summary>
    private const int FewSamples = 20;

    private const string NoSecondTry =
        "Drawing again from the same comparisons, because this run fell short, can bias the result. "
        + "Use fresh ones, and ask 'dsampler plan' beforehand what the draw will need.";

    public static IEnumerable<Fault> Explain(RunView run, IReadOnlyList<string> names, WinCounts counts)
    {
        var hasEnough = run.Progress.SampleCount >= (run.Spec.Settings.Count ?? FewSamples);
        if (hasEnough || run.Progress.Status == RunStatus.Cancelled)
            return [];
        var sentences = run.Progress.Status == RunStatus.BudgetExhausted ? OfBudget(run) : OfInput(names, counts);
        return sentences.Select(sentence => new Fault(sentence));
    }

    private static IEnumerable<Phrase> OfBudget(RunView run)
    {
        var cost = run.Progress.SampleCount >= FewSamples ? run.CostPerSample!.Value : run.Progress.PredictedCost;
        if (run.Spec.Settings.Count is { } count && cost * count > run.Spec.Settings.Budget)
        {
            var needed = Findings.Rough(run.Progress.Learning + (1.1 * cost * count));
            yield return $"A draw of {SafeText.Counted(count, "sample")} needs a {RunSetting.Budget} of about {needed}.";
        }

        yield return NoSecondTry;
    }

    private static IEnumerable<Phrase> OfInput(IReadOnlyList<string> names, WinCounts counts)
    {
        if (counts.Rows.Count == 0)
        {
            yield return $"The input holds no decided comparison among the items. Ties are not used, and "
                + $"{SelectionSetting.Items} or {SelectionSetting.MinComparisons} may have left too few items.";
            yield break;
        }

        var limits = YieldLimits.Of(counts);
        foreach (var line in Findings.Limits(limits, names))
            yield return line;

        // Which items met does not depend on who won, so this shortfall says nothing about any result.
        if (limits.Unlinked.Length > 0)
            yield return $"Compare those with the rest, or draw within one group by naming its {SelectionSetting.Items}.";
        else
            yield return NoSecondTry;
    }
}
