using DistributedSampler.Actors.Asking;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Polls;

namespace DistributedSampler.Actors.Polls;

/// <summary>
/// A poll with its voters, as a fold of <see cref="AskingEvent"/>s. It has no clock and no I/O: callers pass the time
/// in milliseconds, and store the events before they tell anybody what came of them. Its limits bound the log, so it
/// needs no snapshot.
/// </summary>
internal sealed class PollState(RunSpec spec) : IAnswerFold
{
    private readonly VoterRoll _roll = new();
    private readonly List<AskingEvent> _unstored = [];
    private FinishingQuestions? _finishing;
    private long _stored;

    /// <summary>For reading. Questions and answers go through this class alone.</summary>
    public Poll Poll { get; } = new(spec.ToPollSettings());

    /// <summary>Null unless the votes fell short.</summary>
    public AskingState? Finishing => _finishing?.State;

    public RunStatus Status => Poll.Status;

    public AnswerTotals Answers => Poll.Answers;

    /// <summary>None until the end, lest those who know the first winners answer otherwise, or cancel the poll.</summary>
    public IReadOnlyList<int> FinalWinners => Status == RunStatus.Running ? [] : Poll.Winners;

    public IReadOnlyList<long> Tally
    {
        get
        {
            var tally = new long[Poll.Settings.ItemCount];
            foreach (var winner in FinalWinners)
                tally[winner] = 1;
            return tally;
        }
    }

    public long Position => _stored + _unstored.Count;

    private BallotBox Box => Poll.Box;

    public static PollState Recover(RunView stored, IEnumerable<AskingEvent> log, Func<long> clock)
    {
        var state = new PollState(stored.Spec);
        foreach (var happened in log)
        {
            state.Apply(happened, clock());
            state._stored++;
        }

        // A poll that is paused is cancelled in the store alone. Its seed is then public, so it must never go on.
        if (stored.Progress.Status == RunStatus.Cancelled)
            state.Cancel();
        return state;
    }

    /// <summary>The voter's next questions, which are the same until they are answered; or a refusal.</summary>
    public IWireMessage Lend(LendQuestions request, long now)
    {
        var isNew = _roll.NumberOf(request.VoterKey) == 0 && Status == RunStatus.Running;
        if (isNew && TryJoin(request.VoterKey, now) is { } refusal)
            return refusal;

        var voter = _roll.NumberOf(request.VoterKey);
        var leases = Poll.Stage switch
        {
            PollStage.Open =>
            [
                .. Box.Unanswered(voter).Take(request.Count).Select(dealt => new QuestionLease(dealt.Id, dealt)),
            ],
            PollStage.Finishing => Keep(_finishing!.Lend(voter, request.Count, now)),
            _ => [],
        };
        var votes = voter > 0 && voter <= Box.Joined ? Box.VotesOf(voter) : 0;
        return new LentQuestions(leases, Status) { Voter = new VoterProgress(Poll.Stage, voter, votes) };
    }

    /// <summary>Takes all the answers and returns a receipt, or takes none and returns a refusal.</summary>
    public IWireMessage Answer(PostAnswers post)
    {
        var voter = _roll.NumberOf(post.VoterKey);
        if (post.Answers.FirstOrDefault(answer => voter == 0 || HolderOf(answer.Lease) != voter) is { } stray)
            return PollRefusals.NotYours(stray.Lease);

        var votes = Array.FindAll(post.Answers, answer => answer.Lease <= Box.LastId);
        var fresh = votes
            .Where(vote => vote.Verdict is not null && !Box.IsAnswered(vote.Lease))
            .DistinctBy(vote => vote.Lease)
            .ToList();
        if (fresh.Count > 0 && Poll.Stage != PollStage.Open)
            return PollRefusals.Closed;

        foreach (var (id, verdict) in fresh)
            Record(
                new AskingEvent(AskingEventKind.Voted, id, Box.QuestionOf(id))
                {
                    Verdict = verdict!.Value,
                    Voter = voter,
                }
            );

        var afterClose = Array.FindAll(post.Answers, answer => answer.Lease > Box.LastId);
        var rest = _finishing is null ? new AnswerReceipt(0, 0, 0, 0) : Keep(_finishing.Answer(voter, afterClose));
        var skipped = votes.Count(vote => vote.Verdict is null);
        var repeated = votes.Length - fresh.Count - skipped;
        return new AnswerReceipt(
            rest.Accepted + fresh.Count,
            rest.Late,
            rest.Repeated + repeated,
            rest.Skipped + skipped
        );
    }

    public void Close(long now)
    {
        if (Poll.Stage == PollStage.Open)
            Record(new AskingEvent(AskingEventKind.Closed), now);
    }

    public void Cancel()
    {
        if (Status == RunStatus.Running)
            Record(new AskingEvent(AskingEventKind.Cancelled));
    }

    public AskingEvent[] TakeEvents()
    {
        AskingEvent[] events = [.. _unstored];
        _stored += events.Length;
        _unstored.Clear();
        return events;
    }

    private Refusal? TryJoin(string key, long now)
    {
        if (_roll.Count == Poll.Settings.MostVoters)
            return PollRefusals.Full(_roll.Count);
        if (!_roll.TryAdmit(now))
            return PollRefusals.Crowded;

        Record(new AskingEvent(AskingEventKind.Joined) { VoterKey = key });
        return null;
    }

    /// <summary>The voter who was given the question with this id, or 0.</summary>
    private long HolderOf(long id) => id >= 1 && id <= Box.LastId ? Box.VoterOf(id) : _finishing?.BorrowerOf(id) ?? 0;

    /// <summary>Logs the events that the finishing run has already folded.</summary>
    private T Keep<T>((T Result, AskingEvent[] Events) done)
    {
        _unstored.AddRange(done.Events);
        return done.Result;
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
            case AskingEventKind.Joined:
                _roll.Add(happened.VoterKey);
                if (!Poll.IsClosed)
                    Box.Join();
                break;
            case AskingEventKind.Voted:
                Poll.Vote(happened.Lease, happened.Verdict);
                break;
            case AskingEventKind.Closed:
                Poll.Close();
                if (Poll.Finishing is not null)
                    _finishing = new FinishingQuestions(Poll, spec.Asking!.TimeoutSeconds, now);
                break;
            case AskingEventKind.Cancelled when _finishing is null:
                Poll.Cancel();
                break;
            default:
                var finishing = _finishing
                    ?? throw new InvalidDataException(
                        "The poll's log holds an event that cannot follow those before it. "
                            + "Upgrade this node, or restore the whole store from one backup."
                    );
                finishing.Replay(happened, now);
                break;
        }
    }
}
