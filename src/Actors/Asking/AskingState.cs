using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Asking;

/// <summary>
/// An asking run with its leases, as a fold of <see cref="AskingEvent"/>s. It has no clock and no I/O: callers pass the
/// time in milliseconds, and store the events before they tell anybody what came of them.
/// </summary>
internal sealed class AskingState : IAnswerFold
{
    private readonly double _timeoutSeconds;
    private readonly QuestionLeases _leases;
    private readonly List<AskingEvent> _unstored = [];

    public AskingState(RunSpec spec, AskingSnapshot? snapshot)
    {
        _timeoutSeconds = spec.Asking!.TimeoutSeconds;
        _leases = new QuestionLeases(snapshot?.LastLease ?? 0, snapshot?.PutAgain ?? 0, snapshot?.Unanswered ?? []);
        Run = new AskRun(spec.ToAskSettings(), snapshot?.Run);
        Position = snapshot?.Position ?? 0;
    }

    /// <summary>For the run that finishes a poll's draw.</summary>
    public AskingState(AskRun run, double timeoutSeconds, long lastLease)
    {
        _timeoutSeconds = timeoutSeconds;
        _leases = new QuestionLeases(lastLease, putAgain: 0, lapsed: []);
        Run = run;
    }

    /// <summary>For reading, and for beginning epochs. Questions and answers go through this class alone.</summary>
    public AskRun Run { get; }

    public RunStatus Status => Run.Status;

    public AnswerTotals Answers => Run.Answers;

    public IReadOnlyList<long> Tally => Run.Tally;

    public long Position { get; private set; }

    public int QuestionsOut => _leases.AwaitedCount;

    public long PutAgain => _leases.PutAgain;

    public bool IsCurrent(long leaseId) => _leases.IsCurrent(leaseId);

    /// <summary>Lends the questions that are due again, unchanged, and then new ones.</summary>
    public QuestionLease[] Lend(LendQuestions request, long now)
    {
        var questions = _leases.Due(now).Take(request.Count).ToList();
        var room = Math.Min(request.Count - questions.Count, Limits.AskParallel - _leases.AwaitedCount);
        for (var added = 0; added < room && NextQuestion() is { } question; added++)
            questions.Add(question);

        var firstId = _leases.LastId + 1;
        QuestionLease[] leases = [.. questions.Select((question, i) => new QuestionLease(firstId + i, question))];
        var seconds = request.TimeoutSeconds ?? _timeoutSeconds;
        foreach (var lease in leases)
            Record(new AskingEvent(AskingEventKind.Lent, lease.Id, lease.Question) { Seconds = seconds }, now);

        // Putting the budget's last question can itself end the run.
        return Run.Status == RunStatus.Running ? leases : [];
    }

    /// <summary>The first of these ids that was never lent, if any.</summary>
    public long? FindUnknownLease(IEnumerable<PostedAnswer> answers) =>
        answers.FirstOrDefault(answer => answer.Lease < 1 || answer.Lease > _leases.LastId)?.Lease;

    public AnswerReceipt Answer(IReadOnlyCollection<PostedAnswer> answers)
    {
        var inTime = 0;
        var late = 0;
        var skipped = 0;
        foreach (var (leaseId, verdict) in answers)
        {
            if (_leases.QuestionOf(leaseId) is not { } question)
                continue;

            if (verdict is null)
            {
                Record(new AskingEvent(AskingEventKind.HandedBack, leaseId, question));
                skipped++;
            }
            else if (_leases.IsCurrent(leaseId))
            {
                Record(new AskingEvent(AskingEventKind.Answered, leaseId, question) { Verdict = verdict.Value });
                inTime++;
            }
            else
            {
                Record(new AskingEvent(AskingEventKind.AnsweredLate, leaseId, question) { Verdict = verdict.Value });
                late++;
            }
        }

        var repeated = answers.Count - inTime - late - skipped;
        return new AnswerReceipt(inTime + late, late, repeated, skipped);
    }

    public void Cancel()
    {
        if (Run.Status == RunStatus.Running)
            Record(new AskingEvent(AskingEventKind.Cancelled));
    }

    public AskingEvent[] TakeEvents()
    {
        AskingEvent[] events = [.. _unstored];
        _unstored.Clear();
        return events;
    }

    /// <summary>There is one only while the run needs a plan.</summary>
    public AskingSnapshot Snapshot() =>
        new(Position, Run.Checkpoint(), _leases.LastId, _leases.PutAgain, _leases.Lapsed);

    /// <summary>
    /// Folds a stored event. A lease gets its whole time again, since its judge could not answer while the run had no
    /// owner. Voiding it would drop the slow answers and keep the quick ones, and those may differ.
    /// </summary>
    public void Replay(AskingEvent stored, long now)
    {
        // A later release may ask ahead in another order. What it would have put is then kept for the next judge.
        var isNewQuestion = stored.Kind == AskingEventKind.Lent && !_leases.Awaits(stored.Question);
        if (isNewQuestion && NextQuestion() is { } question)
            _leases.Hold(question);
        Apply(stored, now);
    }

    private Question? NextQuestion()
    {
        var question = Run.Next();
        while (question is not null && _leases.Awaits(question.Value))
            question = Run.Next();
        return question;
    }

    private void Record(AskingEvent happened, long now = 0)
    {
        _unstored.Add(happened);
        Apply(happened, now);
    }

    private void Apply(AskingEvent happened, long now)
    {
        switch (happened.Kind)
        {
            case AskingEventKind.Lent:
                _leases.Lend(happened.Lease, happened.Question, happened.Seconds, now);
                break;
            case AskingEventKind.Answered:
                _leases.Close(happened.Lease);
                if (!Run.Answer(happened.Question.Id, happened.Verdict))
                    throw DoesNotFollow(happened);
                break;
            case AskingEventKind.AnsweredLate:
                _leases.Close(happened.Lease);
                Run.AddUnused(happened.Question, happened.Verdict);
                break;
            case AskingEventKind.HandedBack:
                _leases.HandBack(happened.Lease);
                break;
            case AskingEventKind.Cancelled:
                Run.Cancel();
                break;
            default:
                throw new InvalidDataException("The run's log holds an event of a later release. Upgrade this node.");
        }

        Position++;
        if (Run.NeedsPlan || Run.Status != RunStatus.Running)
            _leases.LapseAll();
    }

    private static InvalidDataException DoesNotFollow(AskingEvent answer) =>
        new(
            $"The run's log answers question {answer.Question.Id}, which the run did not await. "
                + "Restore the whole store from one backup."
        );
}
