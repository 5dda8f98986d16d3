using System.Diagnostics;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>Tells stderr how a run is doing: a bar on a terminal, and anywhere a line when samples stop coming.</summary>
internal sealed class ProgressLine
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
            (_samples, _nextNotice) = (run.Progress.SampleCount, TimeSpan.FromSeconds(10));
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

    /// <summary>Makes room for other output.</summary>
    public void Clear()
    {
        if (_visible)
            Console.Error.Write("\r\e[K");
        _visible = false;
    }

    private static string WhyNoSample(RunView run) =>
        run switch
        {
            { Progress.WaitingFor: [_, ..] items } =>
                $"The run waits for comparisons of {SafeText.QuoteSome(items)}. --items leaves items out.",
            { Spec.Kind: InputKind.Feed } when run.Backlog < Math.Max(1, run.Progress.BlockSize) =>
                "The run waits for more input.",
            _ =>
                $"{run.Progress.Committed:N0} comparisons are used so far. --budget sets a limit, and 'dsampler plan' predicts each method's cost.",
        };

    private static string Describe(RunView run)
    {
        var (progress, settings) = (run.Progress, run.Spec.Settings);
        var used = progress.Learning + progress.Sampling;
        var text =
            $"{SafeText.Counted(progress.SampleCount, "sample")}, {used:N0} comparisons{(progress.EpochKind == EpochKind.WarmUp ? ", learning" : "")}";

        // Whichever limit is nearest ends the run.
        double?[] shares =
        [
            (double)progress.SampleCount / settings.Count,
            (double)used / settings.Budget,
            run.Feed.Input.Closed ? (double)progress.Committed / Math.Max(1, run.Feed.Input.Available) : null,
        ];
        if (shares.Max() is not { } share)
            return text;
        var filled = (int)(share * BarWidth);
        return $"{new string('━', filled)}{new string('·', BarWidth - filled)} {100 * share, 3:F0}%  {text}";
    }
}
