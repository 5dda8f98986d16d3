using System.Diagnostics;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>Tells stderr how a run is doing: a bar on a terminal, and a line when samples stop coming.</summary>
internal sealed class ProgressLine : IRunDisplay
{
    private readonly Stopwatch _sinceSample = Stopwatch.StartNew();
    private TimeSpan _nextNotice;
    private long _samples = -1;

    public void Show(RunView run)
    {
        if (run.Progress.SampleCount != _samples)
        {
            _samples = run.Progress.SampleCount;
            _nextNotice = TimeSpan.FromSeconds(10);
            _sinceSample.Restart();
        }

        if (_sinceSample.Elapsed >= _nextNotice && run.Paused is null)
        {
            ProgressBar.Say($"No draw for {_sinceSample.Elapsed.TotalSeconds:F0} s. {WhyNoSample(run)}");
            _nextNotice *= 3;
        }

        if (ProgressBar.IsDue)
            ProgressBar.Draw(Describe(run));
    }

    public void MakeRoom()
    {
        if (!Console.IsOutputRedirected)
            Clear();
    }

    public void Clear() => ProgressBar.Clear();

    private static string WhyNoSample(RunView run) =>
        run switch
        {
            { Progress.WaitingFor: [_, ..] items } => $"The run waits for votes on {SafeText.QuoteSome(items)}.",
            { Spec.Kind: InputKind.Feed } when run.Backlog < Math.Max(1, run.Progress.BlockSize) =>
                "The run waits for more input.",
            _ => $"{run.Progress.Committed:N0} votes are used so far. "
                + "'dsampler plan' predicts each method's cost.",
        };

    private static string Describe(RunView run)
    {
        var progress = run.Progress;
        var used = progress.Learning + progress.Sampling;
        var text = $"{SafeText.Counted(progress.SampleCount, "draw")} from {SafeText.Counted(used, "vote")}";

        // Whichever limit is nearest ends the run.
        var ofCount = (double)progress.SampleCount / run.Spec.Settings.Count;
        var ofBudget = (double)used / run.Spec.Settings.Budget;
        double? ofInput = run.Feed.Input.Closed
            ? (double)progress.Committed / Math.Max(1, run.Feed.Input.Available)
            : null;
        return new[] { ofCount, ofBudget, ofInput }.Max() is { } share ? $"{ProgressBar.Of(share)}  {text}" : text;
    }
}
