using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Asking;

/// <summary>A fold of <see cref="AskingEvent"/>s, which works ahead of the store.</summary>
internal interface IAnswerFold
{
    RunStatus Status { get; }

    AnswerTotals Answers { get; }

    /// <summary>The samples of each item.</summary>
    IReadOnlyList<long> Tally { get; }

    /// <summary>How many events the run has had.</summary>
    long Position { get; }

    /// <summary>The events since the last call, which end at <see cref="Position"/>.</summary>
    AskingEvent[] TakeEvents();

    void Cancel();
}

/// <summary>Gathers what the next commit will release.</summary>
internal interface IReleases
{
    /// <summary>Whether readers would see something new.</summary>
    bool HasNews { get; }

    /// <summary>It may be written only once the log has every event so far.</summary>
    AskingRelease Take();
}

/// <summary>
/// What the supervisors of asking runs and of polls share. They work ahead of the store, so their replies go out
/// through the source, behind the events that they rest on, and their samples are released after those.
/// </summary>
internal abstract class AnswerSupervisor(Claimed run, IActorRef source, RunServices services)
    : ReceiveActor,
        IWithTimers
{
    private readonly AnswerMisfitWatch _misfit = new(run.View.Progress);

    // Replies that wait for the next commit, and for the one in hand.
    private List<(IWireMessage Reply, IActorRef Requester)> _awaitingCommit = [];
    private List<(IWireMessage Reply, IActorRef Requester)>? _committing;

    private IAnswerFold _fold = null!;
    private IReleases _releases = null!;
    private RunStatus _releasedStatus;
    private bool _pacing;

    public ITimerScheduler Timers { get; set; } = null!;

    protected RunServices Services => services;

    protected long[] ReleasedTally { get; private set; } = [];

    /// <summary>Folds the stored events, off the mailbox thread. What it returns comes as the first message.</summary>
    protected abstract object Recover(RunView stored, AskingHistory history, Func<long> clock);

    protected override void PreStart()
    {
        var clock = Context.System.Scheduler;
        object ReadAndFold() =>
            Recover(run.View, services.Store.Asking.ReadHistory(run.Term.RunId), clock.Milliseconds);
        Context.Offload(ReadAndFold).PipeTo(Self);
    }

    protected override void PostStop()
    {
        foreach (var (_, requester) in _awaitingCommit.Concat(_committing ?? []))
            requester.Tell(Refusals.AskingInterrupted);
    }

    /// <summary>Goes on from a recovered state. The run sends nothing until it has heard of the first commit.</summary>
    protected void Resume(IAnswerFold fold, IReleases releases, Action receiveOwn)
    {
        _fold = fold;
        _releases = releases;
        Become(() =>
        {
            receiveOwn();
            ReceiveShared();
        });
        Advance();
    }

    protected void ReplyOnceStored(object reply, IActorRef requester) =>
        source.Tell(new StoreEvents(_fold.TakeEvents(), _fold.Position, reply), requester);

    protected void ReplyOnceReleased(IWireMessage reply, IActorRef requester) =>
        _awaitingCommit.Add((reply, requester));

    /// <summary>Whoever is told that the run has ended must find it so in the store.</summary>
    protected void ReplyWithStatus(IWireMessage reply, IActorRef requester)
    {
        if (_fold.Status == _releasedStatus)
            ReplyOnceStored(reply, requester);
        else
            ReplyOnceReleased(reply, requester);
    }

    /// <summary>Replies to answers, with a receipt or with a refusal of them all.</summary>
    protected void Acknowledge(IWireMessage reply)
    {
        if (reply is AnswerReceipt receipt)
        {
            services.Board.CountLateAnswers(receipt.Late);
            ReplyOnceStored(receipt, Sender);
        }
        else
        {
            // A successor may have lent the question. Only a commit shows that this node still has the run.
            ReplyOnceReleased(reply, Sender);
        }

        Advance();
    }

    protected virtual void Advance()
    {
        // A held reply and the run's end do not wait for the pace.
        var isUrgent = _awaitingCommit.Count > 0 || _fold.Status != _releasedStatus;
        if (_committing is null && (isUrgent || (!_pacing && _releases.HasNews)))
            Commit();
    }

    private void ReceiveShared()
    {
        Receive<CancelRun>(_ =>
        {
            _fold.Cancel();
            ReplyOnceReleased(new Done(), Sender);
            Advance();
        });
        Receive<IRunRequest>(request => Sender.Tell(Refusals.ByAskingRun(request)));
        Receive<LogStored>(stored => Context.Offload(() => Release(stored)).PipeTo(Self));
        Receive<Released>(Committed);

        // The source has failed, and pauses the run with the real cause.
        Receive<Refusal>(_ => Context.Stop(Self));
        Receive<PaceOver>(_ =>
        {
            _pacing = false;
            Advance();
        });

        // It comes this way so that the source first gets all that has been folded.
        Receive<Source.Drain>(drain =>
        {
            source.Tell(drain);
            Context.Stop(Self);
        });
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    private void Commit()
    {
        var winsToTest = _misfit.TakeIfDue(_fold.Status, _fold.Answers);
        ReplyOnceStored(new LogStored(_releases.Take(), winsToTest, [.. _fold.Tally]), Self);
        _committing = _awaitingCommit;
        _awaitingCommit = [];

        _pacing = services.Pace > TimeSpan.Zero;
        if (_pacing)
            Timers.StartSingleTimer(nameof(PaceOver), new PaceOver(), services.Pace);
    }

    private async Task<Released> Release(LogStored stored)
    {
        var release = stored.Release with { Progress = _misfit.AddTo(stored.Release.Progress, stored.WinsToTest) };
        await services.Nodes.ConfirmMajority();
        services.Store.Asking.Release(run.Term, release);
        return new Released(release.Progress, stored.Tally);
    }

    private void Committed(Released released)
    {
        _releasedStatus = released.Progress.Status;
        ReleasedTally = released.Tally;
        Context.Parent.Tell(new Advanced(released.Progress));
        foreach (var (reply, requester) in _committing!)
            requester.Tell(reply);
        _committing = null;
        Advance();
    }

    private sealed record Released(RunProgress Progress, long[] Tally);

    /// <summary>Comes back from the source once the log has every event that a release rests on.</summary>
    private sealed record LogStored(AskingRelease Release, WinCounts? WinsToTest, long[] Tally);

    private sealed record PaceOver;
}
