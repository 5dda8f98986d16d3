using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>What a run gave and cost, and what its user should know about the samples.</summary>
internal static class SampleSummary
{
    public static bool IsShort(RunView run) => run.Progress.SampleCount < (run.Spec.Settings.Count ?? 1);

    /// <summary>Samples are called exact only when nothing is known against them.</summary>
    public static string Samples(long count, GuaranteeBody guarantee) =>
        guarantee.Caveats.Length == 0 || count == 0
            ? SafeText.Counted(count, "exact draw")
            : $"{SafeText.Counted(count, "draw")}, with {SafeText.Counted(guarantee.Caveats.Length, "caveat")},";

    public static string ShortOf(long count) => $" That is short of the {count:N0} asked for.";

    public static IEnumerable<string> Caveats(GuaranteeBody guarantee) =>
        guarantee.Caveats.Select(caveat => $"Caveat ({caveat.Code}): {caveat.Text}");

    public static string Describe(ComparisonsBody accounts) =>
        $"Comparisons: {accounts.Read:N0} read = {accounts.Learning:N0} learning + {accounts.Sampling:N0} sampling "
        + $"+ {accounts.Unused:N0} unused + {accounts.Skipped:N0} skipped.";

    public static IEnumerable<string> Lines(RunView run, GuaranteeBody guarantee, bool verbose)
    {
        var settings = run.Spec.Settings;
        var progress = run.Progress;
        var asked = settings.Count is { } count && IsShort(run) ? ShortOf(count) : "";
        var votes = SafeText.Counted(progress.Learning + progress.Sampling, "vote");
        yield return $"{Samples(progress.SampleCount, guarantee)} from {votes}, "
            + $"by {Words.Of(settings.Method)} with seed {run.Spec.Seed}{Ending(progress.Status)}{asked}";
        if (verbose)
            yield return Describe(ComparisonsBody.Of(run.Accounts));
        if (run.CostPerSample is not { } cost)
            yield break;

        var attempts = SafeText.Counted((double)progress.Attempts / progress.SampleCount, "attempt");
        if (verbose)
            yield return $"Cost: {cost:#,0.#} comparisons and {attempts} a sample.";

        // Whoever pipes a file in has seldom thought about its order, so a stream's conditions are spelled out.
        foreach (var condition in run.Spec.Kind == InputKind.Feed ? guarantee.Conditions : [])
        {
            if (condition.Code != GuaranteeRules.ModelCondition.Code)
                yield return $"Note: {condition.Text}";
        }

        foreach (var caveat in Caveats(guarantee))
            yield return caveat;
    }

    /// <summary>The end of the summary's first line.</summary>
    public static string Ending(RunStatus status) =>
        status switch
        {
            RunStatus.Completed => ".",
            RunStatus.InputExhausted => ": the input is used up.",
            RunStatus.BudgetExhausted => ": the budget is used up.",
            _ => ": interrupted.",
        };
}
