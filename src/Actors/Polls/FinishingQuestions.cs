using DistributedSampler.Actors.Asking;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Polls;

namespace DistributedSampler.Actors.Polls;

/// <summary>The asking run that finishes a poll's draw, with who holds each of its leases.</summary>
internal sealed class FinishingQuestions
{
    private readonly VoterShares _shares;
    private readonly Dictionary<long, int> _borrowers = [];
    private readonly Dictionary<int, List<QuestionLease>> _leasesByVoter = [];

    public FinishingQuestions(Poll poll, double timeoutSeconds, long now)
    {
        var box = poll.Box;
        _shares = new VoterShares(Enumerable.Range(1, box.Joined).Where(voter => box.VotesOf(voter) > 0), now);

        // The leases' ids go on from those of the votes, so that an id says which of the two it is.
        State = new AskingState(poll.Finishing!, timeoutSeconds, lastLease: box.LastId);
        State.Run.Plan();
    }

    public AskingState State { get; }

    /// <summary>0 if nobody was lent it.</summary>
    public int BorrowerOf(long lease) => _borrowers.GetValueOrDefault(lease);

    /// <summary>A voter who still holds questions gets those again, so that a reload loses none.</summary>
    public (QuestionLease[] Leases, AskingEvent[] Events) Lend(int voter, int count, long now)
    {
        var held = _leasesByVoter.GetValueOrDefault(voter) ?? [];
        held.RemoveAll(lease => !State.IsCurrent(lease.Id));
        if (held.Count > 0)
            return ([.. held.Take(count)], []);

        var room = Math.Min(count, _shares.RoomFor(voter, now));
        var leases = State.Lend(new LendQuestions(room), now);
        var events = EventsOf(voter);
        foreach (var lent in events)
            NoteLease(lent, now);
        return (leases, events);
    }

    public (AnswerReceipt Receipt, AskingEvent[] Events) Answer(int voter, PostedAnswer[] answers)
    {
        var receipt = State.Answer(answers);
        State.Run.Plan();
        return (receipt, EventsOf(voter));
    }

    public void Replay(AskingEvent stored, long now)
    {
        State.Replay(stored, now);
        State.Run.Plan();
        if (stored.Kind == AskingEventKind.Lent)
            NoteLease(stored, now);
    }

    private AskingEvent[] EventsOf(int voter) =>
        Array.ConvertAll(State.TakeEvents(), fact => fact with { Voter = voter });

    private void NoteLease(AskingEvent lent, long now)
    {
        _borrowers.Add(lent.Lease, lent.Voter);
        _leasesByVoter.TryAdd(lent.Voter, []);
        _leasesByVoter[lent.Voter].Add(new QuestionLease(lent.Lease, lent.Question));
        _shares.Take(lent.Voter, now);
    }
}
