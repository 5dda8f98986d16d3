using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.Node.Application.Judging;

namespace DistributedSampler.Node.Cli.Asking;

/// <summary>Shows on a terminal how an asking run is doing: above each question, or on a line of its own.</summary>
internal sealed class AskDisplay : IAskDisplay
{
    private bool _asksUser;
    private AskRun? _run;

    public void Notify(Fault notice) => FlagVocabulary.Tell(notice);

    public IJudge AskUser()
    {
        _asksUser = true;
        return new TerminalJudge(() => Describe(_run!));
    }

    public void Show(AskRun run)
    {
        _run = run;
        if (!_asksUser && ProgressBar.IsDue)
            ProgressBar.Draw(Describe(run));
    }

    public void MakeRoom() => ProgressBar.Clear();

    private static string Describe(AskRun run)
    {
        var wanted = run.Settings.SamplesWanted;
        var share = Math.Min(1, (run.SampleCount + run.Progress) / wanted);
        var draw = Math.Min(run.SampleCount + 1, wanted);
        var answers = SafeText.Counted(run.Answers.Count, "answer");
        return $"{ProgressBar.Of(share)}  draw {draw:N0} of {wanted:N0}, {answers} so far";
    }
}
