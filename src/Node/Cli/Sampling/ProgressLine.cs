using System.Diagnostics;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>Tells stderr how a run is doing: a bar on a terminal, and a line when samples stop coming.</summary>
internal sealed class ProgressLine : IRunDisplay
{
    private const int BarWidth = 24;

    private static readonly TimeSpan RedrawTime = TimeSpan.FromMilliseconds(100);

    private readonly bool _onTerminal =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Stopwatch _sinceDrawn = Stopwatch.StartNew();
    private readonly Stopwatch _sinceSample = Stopwatch.StartNew();
    private TimeSpan _nextNotice;
    private long _samples = -1;
    private bool _visible;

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
            Clear();
            Console.Error.WriteLine($"No sample for {_sinceSample.Elapsed.TotalSeconds:F0} s. {WhyNoSample(run)}");
            _nextNotice *= 3;
        }

        if (!_onTerminal || _sinceDrawn.Elapsed < RedrawTime)
            return;
        var line = Describe(run);
        Console.Error.Write($"\r\e[K{line[..Math.Min(line.Length, Math.Max(Console.WindowWidth, 40) - 1)]}");
        _visible = true;
        _sinceDrawn.Restart();
    }

    public void MakeRoom()
    {
        if (!Console.IsOutputRedirected)
            Clear();
    }

    public void Clear()
    {
        if (_visible)
            Console.Error.Write("\r\e[K");
        _visible = false;
    }

    private static string WhyNoSample(RunView run) =>
        run switch
        {
            { Progress.WaitingFor: [_, ..] items } => $"The run waits for comparisons of {SafeText.QuoteSome(items)}.",
            { Spec.Kind: InputKind.Feed } when run.Backlog < Math.Max(1, run.Progress.BlockSize) =>
                "The run waits for more input.",
            _ => $"{run.Progress.Committed:N0} comparisons are used so far. "
                + "'dsampler plan' predicts each method's cost.",
        };

    private static string Describe(RunView run)
    {
        var progress = run.Progress;
        var used = progress.Learning + progress.Sampling;
        var phase = progress.EpochKind == EpochKind.WarmUp ? ", learning" : "";
        var text = $"{SafeText.Counted(progress.SampleCount, "sample")}, {used:N0} comparisons{phase}";

        // Whichever limit is nearest ends the run.
        var ofCount = (double)progress.SampleCount / run.Spec.Settings.Count;
        var ofBudget = (double)used / run.Spec.Settings.Budget;
        double? ofInput = run.Feed.Input.Closed
            ? (double)progress.Committed / Math.Max(1, run.Feed.Input.Available)
            : null;
        if (new[] { ofCount, ofBudget, ofInput }.Max() is not { } share)
            return text;
        var filled = (int)(share * BarWidth);
        return $"{new string('━', filled)}{new string('·', BarWidth - filled)} {100 * share, 3:F0}%  {text}";
    }
}
