using DistributedSampler.Actors.Asking;
using DistributedSampler.Core;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Judging;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>How an asking run in this process ended.</summary>
/// <param name="Run">Its last state.</param>
/// <param name="Items">The names, by id.</param>
/// <param name="Judge">What the judge did in this process.</param>
/// <param name="Leaderboard">The fit of all the answers.</param>
/// <param name="Guarantee">What is known against the draws.</param>
/// <param name="ReaderLeft">It stopped because nobody read its draws any more.</param>
internal sealed record AskOutcome(
    AskRun Run,
    IReadOnlyList<string> Items,
    JudgeRecord Judge,
    Leaderboard Leaderboard,
    Guarantee Guarantee,
    bool ReaderLeft
);

/// <summary>Draws items by asking a judge, and writes them as they are released.</summary>
internal sealed class Asker(AskRequest request, SampleWriter writer, IAskDisplay display)
{
    /// <summary>
    /// All that can be refused is refused before the first question. A judge's failure is in the outcome.
    /// </summary>
    public AskOutcome Run(CancellationToken cancel)
    {
        var items = ItemLoader.Load(request.Items, display.Notify, cancel);
        using var user = request.Judge.Command is null && !request.HasSimulatedJudge ? display.AskUser() : null;
        var options = user is null ? request.Judge : request.Judge.ForAPerson();

        using var store = request.Files.State is { } location ? SavedAnswers.Open(location) : null;
        var resumes = store?.Seed is not null;
        var settings = request.Draw.Resolve(items.Count, options.Parallel, store?.Seed);
        using var transcript = request.Files.Transcript is { } file
            ? new TranscriptFile(file, settings, items.Names, resumes)
            : null;
        using var log = request.Files.Log is { } path ? new AnswerLog(path, items.Names) : null;
        store?.CreateOrCheck(settings, items.Names, items.Texts);

        var run = new AskRun(settings);
        var questions = new LocalQuestions(run, items, writer, display)
        {
            Log = log,
            Store = store,
            Transcript = transcript,
        };
        writer.Begin(Method.Ask, settings.Seed);
        questions.Resume();
        if (resumes)
            TellOfResuming(run);

        var record = new JudgeRecord(0, 0, 0, Failure: null);
        if (!questions.HasEnded)
        {
            using var program = user is null ? StartJudge(settings.Seed) : null;
            var judge = user ?? program!;
            record = new Questioner(questions, judge, options, display.Notify).Run(cancel);
        }

        run.Cancel();
        display.MakeRoom();
        transcript?.End(run.Status);
        return Finish(run, record, items, questions.ReaderLeft);
    }

    private IJudge StartJudge(long seed)
    {
        if (request.Judge.Command is { } command)
            return new CommandJudge(command);
        return new InProcessJudge(new SimulatedJudge(SimulationSpec.Parse(request.Items), seed).Answer);
    }

    private void TellOfResuming(AskRun run)
    {
        var answers = SafeText.Counted(run.Answers.Count, "answer");
        display.MakeRoom();
        display.Notify(
            new Fault($"Resuming with {answers} and {SafeText.Counted(run.SampleCount, "draw")} from the store.")
        );
    }

    private AskOutcome Finish(AskRun run, JudgeRecord record, ItemList items, bool readerLeft)
    {
        var wins = run.Answers.Wins();
        var guarantee = AskingRules.Decide(run.Settings, run.Status, run.Answers.Lean, MisfitSize.IfClear(wins));
        var questions = new QuestionsBody(record.Answered + record.Late, record.PutAgain, record.Late);
        if (!readerLeft)
            writer.End(
                run.Status,
                run.Attempts,
                run.Accounts,
                guarantee,
                ("lean", run.Answers.Lean),
                ("judge", questions)
            );
        return new AskOutcome(run, items.Names, record, Leaderboard.Of(items.Names, wins), guarantee, readerLeft);
    }

    private sealed record QuestionsBody(long Answers, long PutAgain, long Late);
}
