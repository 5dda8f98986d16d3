using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Node.Application.Following;

/// <summary>Decides whether a feed is flowing, waiting, stalled or paused, from its state and the time.</summary>
internal sealed class FeedFlow
{
    /// <summary>
    /// Among many items one is often overdue by chance, so that alone is no stall. The sample must be this many times
    /// overdue as well.
    /// </summary>
    private const int Overdue = 8;

    private const int MostNamed = 5;

    private readonly RunView _run;
    private readonly VoteRhythm? _rhythm;

    private FeedFlow(RunView run, DateTimeOffset now)
    {
        _run = run;
        _rhythm = run.Feed.Arrivals is { } arrivals ? new VoteRhythm(arrivals, now) : null;
    }

    private RunProgress Progress => _run.Progress;

    private bool IsLearning => Progress.EpochKind == EpochKind.WarmUp;

    private bool ComesInBlocks => !_run.Spec.Settings.Method.Traits().HasLanes;

    private string Lacking => SafeText.QuoteSome(Progress.WaitingFor, MostNamed);

    /// <summary>Null for a run that is not a feed.</summary>
    public static FlowBody? Of(RunView run, DateTimeOffset now) =>
        run.Spec.Kind == InputKind.Feed ? new FeedFlow(run, now).Describe() : null;

    private static FlowBody Flow(FlowState state, string? reason, string text, string? advice) =>
        new()
        {
            State = state,
            Reason = reason,
            Text = text,
            Advice = advice,
        };

    private FlowBody Describe()
    {
        var lastVoteAt = _run.Feed.Arrivals?.Last.Time;
        if (Progress.Status != RunStatus.Running)
            return Ended() with { LastVoteAt = lastVoteAt };

        return (Paused() ?? Unreadable() ?? Closing() ?? Stalled() ?? Waiting() ?? Flowing()) with
        {
            VotesPerMinute = Math.Round(_rhythm?.VotesPerMinute ?? 0, 4),
            LastVoteAt = lastVoteAt,
            SecondsSinceLastVote = (long?)_rhythm?.Silence.TotalSeconds,
            NextSample = NextSample(),
        };
    }

    private FlowBody Ended()
    {
        var cause = Progress.Status switch
        {
            RunStatus.Completed => "has drawn all that was asked for",
            RunStatus.BudgetExhausted => "has used up its budget",
            RunStatus.Cancelled => "was cancelled",
            _ => "was closed",
        };
        var text = $"The feed {cause}, and keeps its {SafeText.Counted(Progress.SampleCount, "draw")}.";
        return Flow(FlowState.Ended, null, text, "It takes no more votes. To go on, start another.");
    }

    private FlowBody? Paused()
    {
        const string Advice =
            "It goes on by itself once the cause is gone, and loses no vote that it acknowledged. "
            + "Send refused votes again. If this lasts, check that the store is up and has room, and that most nodes are.";
        return _run.Paused is { } cause ? Flow(FlowState.Paused, null, cause, _run.IsDamaged ? null : Advice) : null;
    }

    private FlowBody? Unreadable()
    {
        if (_run.Feed.Marks.Find(mark => mark.Problem is not null) is not { } broken)
            return null;
        var text = $"{SafeText.Quote(broken.Source)} cannot be read. {broken.Problem}";
        return Flow(FlowState.Stalled, "source", text, "Mend the source. The feed keeps trying it.");
    }

    private FlowBody? Closing() =>
        _run.Feed.IsClosed
            ? Flow(FlowState.Flowing, null, "The feed is closed, and is using its last votes.", null)
            : null;

    private FlowBody? Stalled()
    {
        if (IsHeldUpByItems())
        {
            var text = IsLearning
                ? $"Draws cannot begin, since no vote links {Lacking} to the other items."
                : $"No draw can be finished without more votes on {Lacking}.";
            const string Advice =
                "Send such votes, with the names spelt the same, or retire what is no longer voted on.";
            return Flow(FlowState.Stalled, "items", text, Advice);
        }

        if (_rhythm is not { HasStopped: true })
            return null;
        return Flow(
            FlowState.Stalled,
            "silence",
            "Votes came steadily, and have stopped for far longer than is usual for this feed.",
            "Check that the sender is running and that its votes are accepted. If voting is over, close the feed."
        );
    }

    private FlowBody? Waiting()
    {
        if (_run.Accounts.Read == 0)
            return Flow(
                FlowState.Waiting,
                "no_votes",
                "The feed is ready, and has had no vote yet.",
                "Send it one to begin."
            );
        if (_rhythm is { IsQuiet: false })
            return null;
        if (HasVotesToUse())
        {
            var text = $"The feed is working through {SafeText.Counted(_run.Backlog, "vote")} that came earlier.";
            return Flow(FlowState.Flowing, null, text, "If that number does not fall, check that a node has workers.");
        }

        const string Text = "No vote has come lately. Nothing is wrong with the feed.";
        return Flow(FlowState.Waiting, "quiet", Text, "Send more votes, or close the feed if voting is over.");
    }

    private FlowBody Flowing()
    {
        if (!IsLearning)
            return Flow(FlowState.Flowing, null, "Votes are coming in, and draws are made from them.", null);
        var advice = Progress.WaitingFor.Length > 0 ? $"It still needs votes that link {Lacking} to the rest." : null;
        return Flow(
            FlowState.Flowing,
            null,
            "Votes are coming in. The first ones are used to learn, and then draws begin.",
            advice
        );
    }

    private bool HasVotesToUse() => _run.Backlog >= (ComesInBlocks && !IsLearning ? Progress.BlockSize : 1);

    private bool IsHeldUpByItems()
    {
        if (Progress.WaitingFor.Length == 0)
            return false;

        // Pairs that are picked at random link n items after about n ln(n) / 2 votes.
        var items = _run.Feed.Input.ItemCount;
        var usual = IsLearning ? items * (1 + Math.Log(items)) / 2 : VotesExpected();
        return Progress.Committed - Progress.NextSampleFrom > Overdue * usual;
    }

    private long VotesExpected() => ComesInBlocks ? Progress.BlockSize : (long)Math.Ceiling(Progress.PredictedCost);

    private NextSampleBody? NextSample()
    {
        if (IsLearning || VotesExpected() == 0)
            return null;
        var votes = ComesInBlocks ? _run.Backlog : _run.Feed.Input.Available - Progress.NextSampleFrom;
        return new NextSampleBody(votes, VotesExpected(), ComesInBlocks);
    }
}
