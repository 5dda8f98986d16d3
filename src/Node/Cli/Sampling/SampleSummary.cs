using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>What a run gave and cost, and what its user should know about the samples.</summary>
internal static class SampleSummary
{
    public static bool IsShort(RunView run) => run.Progress.SampleCount < (run.Spec.Settings.Count ?? 1);

    public static string Describe(ComparisonsBody accounts) =>
        $"Comparisons: {accounts.Read:N0} read = {accounts.Learning:N0} learning + {accounts.Sampling:N0} sampling + {accounts.Unused:N0} unused + {accounts.Skipped:N0} skipped.";

    public static IEnumerable<string> Lines(RunView run, int fewestItems)
    {
        var (settings, progress) = (run.Spec.Settings, run.Progress);
        var asked = settings.Count is { } count && IsShort(run) ? $" of the {count:N0} asked for" : "";
        yield return $"{SafeText.Counted(progress.SampleCount, "exact sample")}{asked} by {Words.Of(settings.Method)}, seed {settings.Seed}: {Ending(progress.Status)}.";
        yield return Describe(ComparisonsBody.Of(run.Accounts));
        if (run.CostPerSample is not { } cost)
            yield break;

        yield return $"Cost: {cost:#,0.#} comparisons and {SafeText.Counted((double)progress.Attempts / progress.SampleCount, "attempt")} a sample.";
        if (settings.Method.Traits().CutOffCanBias && progress.Status != RunStatus.Completed)
            yield return "Note: the end cut an attempt short, so the last few samples lean slightly toward items that coalesce quickly. A --count well within reach avoids this.";
        if (run.Spec.Kind != InputKind.Feed)
            yield break;

        yield return "Note: a stream is sampled in order, which must not depend on who won. --shuffle treats it as a file.";
        if (fewestItems < run.Feed.Input.ItemCount)
            yield return $"Note: some samples were drawn among only {fewestItems:N0} of the {run.Feed.Input.ItemCount:N0} items, before the rest were linked to them. --items waits for all.";
    }

    private static string Ending(RunStatus status) =>
        status switch
        {
            RunStatus.Completed => "completed",
            RunStatus.InputExhausted => "the input is used up",
            RunStatus.BudgetExhausted => "the budget is used up",
            _ => "interrupted",
        };
}
