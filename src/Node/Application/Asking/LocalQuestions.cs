using System.Globalization;
using DistributedSampler.Actors.Asking;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Judging;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>
/// An asking run in this process. Its answers reach the log and the store before its draws are shown.
/// </summary>
internal sealed class LocalQuestions(AskRun run, ItemList items, SampleWriter writer, IAskDisplay display)
    : IQuestionSource
{
    private readonly List<StoredAnswer> _unsaved = [];

    public AnswerLog? Log { get; init; }

    public SavedAnswers? Store { get; init; }

    public TranscriptFile? Transcript { get; init; }

    /// <summary>Whoever read the draws has gone, as <c>head</c> does, so no more are paid for.</summary>
    public bool ReaderLeft { get; private set; }

    public bool HasEnded => run.Status != RunStatus.Running || ReaderLeft;

    /// <summary>Gives the run the answers in its store. A log that is new gets them too.</summary>
    public void Resume()
    {
        var wasRunning = true;
        foreach (var answer in Store?.Replay(run) ?? [])
        {
            if (Log is { WasEmpty: true })
                Log.Add(answer.Question, answer.Verdict);
            if (wasRunning && !answer.IsLate)
                Transcript?.Add(answer.Question, answer.Verdict);
            wasRunning = run.Status == RunStatus.Running;
            Commit();
        }

        Commit();
    }

    public IEnumerable<JudgeQuestion> Next(int most)
    {
        run.Plan();
        for (var given = 0; given < most && run.Next() is { } question; given++)
        {
            var id = question.Id.ToString(CultureInfo.InvariantCulture);
            var (_, first, second) = question;
            yield return new JudgeQuestion(
                id,
                items.Names[first],
                items.Names[second],
                items.TextOf(first),
                items.TextOf(second)
            )
            {
                Numbered = question,
            };
        }
    }

    public bool Awaits(JudgeQuestion question) => run.Awaits(question.Numbered.Id);

    public void Take(JudgeQuestion question, Verdict verdict)
    {
        if (run.Answer(question.Numbered.Id, verdict))
            Transcript?.Add(question.Numbered, verdict);
        else
            run.AddUnused(question.Numbered, verdict);
        Keep(new StoredAnswer(question.Numbered, verdict, IsLate: false));
    }

    public void TakeLate(JudgeQuestion question, Verdict verdict)
    {
        run.AddUnused(question.Numbered, verdict);
        Keep(new StoredAnswer(question.Numbered, verdict, IsLate: true));
    }

    public void Commit()
    {
        Log?.Flush();
        if (_unsaved.Count > 0)
            Store?.Append(_unsaved);
        _unsaved.Clear();

        var draws = run.TakeDraws();
        if (draws.Length > 0)
            Release(draws);
        display.Show(run);
    }

    private void Keep(StoredAnswer answer)
    {
        Log?.Add(answer.Question, answer.Verdict);
        _unsaved.Add(answer);
    }

    private void Release(Draw[] draws)
    {
        foreach (var draw in draws)
            Transcript?.AddDraw(draw.Item);

        display.MakeRoom();
        try
        {
            foreach (var draw in draws)
                writer.Write(new SampleBatch(draw.Number, draw.Epoch, [draw.Item]), items.Names);
            writer.Flush();
        }
        catch (OutputClosedException)
        {
            ReaderLeft = true;
        }
    }
}
