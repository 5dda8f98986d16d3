using System.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.Node.Application.Judging;

namespace DistributedSampler.Node.Cli.Asking;

/// <summary>Shows on a terminal how an asking run is doing: above each question, or on a line of its own.</summary>
internal sealed class AskDisplay : IAskDisplay
{
    private const int BarWidth = 20;

    private static readonly TimeSpan RedrawTime = TimeSpan.FromMilliseconds(100);

    private readonly Stopwatch _sinceDrawn = Stopwatch.StartNew();
    private bool _hasLine = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private bool _isVisible;
    private AskRun? _run;

    public void Notify(Fault notice)
    {
        MakeRoom();
        FlagVocabulary.Tell(notice);
    }

    public IJudge AskUser()
    {
        _hasLine = false;
        return new TerminalJudge(() => Describe(_run!));
    }

    public void Show(AskRun run)
    {
        _run = run;
        if (!_hasLine || _sinceDrawn.Elapsed < RedrawTime)
            return;

        var line = Describe(run);
        var width = Math.Max(Console.WindowWidth, 40) - 1;
        Console.Error.Write($"\r\e[K{line[..Math.Min(line.Length, width)]}");
        _isVisible = true;
        _sinceDrawn.Restart();
    }

    public void MakeRoom()
    {
        if (_isVisible)
            Console.Error.Write("\r\e[K");
        _isVisible = false;
    }

    private static string Describe(AskRun run)
    {
        var wanted = run.Settings.SamplesWanted;
        var share = Math.Min(1, (run.SampleCount + run.Progress) / wanted);
        var filled = (int)(share * BarWidth);
        var bar = new string('━', filled) + new string('·', BarWidth - filled);
        var draw = Math.Min(run.SampleCount + 1, wanted);
        var answers = SafeText.Counted(run.Answers.Count, "answer");
        return $"{bar} {100 * share, 3:F0}%  draw {draw:N0} of {wanted:N0}, {answers} so far";
    }
}
