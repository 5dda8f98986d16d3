using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Asking;

/// <summary>
/// Lends an asking run's questions to its judges, which are its workers, folds their answers and releases the samples.
/// It works ahead of the store, so its replies go out through the source, behind the events that they rest on.
/// </summary>
internal sealed class AskingSupervisor : ReceiveActor, IWithTimers
{
    private readonly Claimed _run;
    private readonly IActorRef _source;
    private readonly IActorRef _learner;
    private readonly RunServices _services;
    private readonly AnswerMisfitWatch _misfit;

    // Requests that wait for the next epoch's plan, and replies that wait for the next commit or for the one in hand.
    private readonly List<(LendQuestions Request, IActorRef Judge)> _awaitingPlan = [];
    private List<(IWireMessage Reply, IActorRef Requester)> _awaitingCommit = [];
    private List<(IWireMessage Reply, IActorRef Requester)>? _committing;

    private AskingState _state = null!;
    private AskingCommits _commits = null!;
    private long[] _releasedTally = [];
    private RunStatus _releasedStatus;
    private bool _planning;
    private bool _pacing;

    public AskingSupervisor(Claimed run, IActorRef source, IActorRef learner, RunServices services)
    {
        _run = run;
        _source = source;
        _learner = learner;
        _services = services;
        _misfit = new AnswerMisfitWatch(run.View.Progress);

        // The run sends nothing until it has heard of the first commit.
        Receive<AskingRecovery>(recovered =>
        {
            _state = recovered.State;
            _commits = recovered.Commits;
            Become(Running);
            Advance();
        });
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private AskRun Run => _state.Run;

    protected override void PreStart()
    {
        var clock = Context.System.Scheduler;
        Context.Offload(() => Recover(clock)).PipeTo(Self);
    }

    protected override void PostStop()
    {
        var waiting = _awaitingCommit.Concat(_committing ?? []).Select(held => held.Requester);
        foreach (var requester in waiting.Concat(_awaitingPlan.Select(held => held.Judge)))
            requester.Tell(Refusals.AskingInterrupted);
    }

    private AskingRecovery Recover(IScheduler clock)
    {
        var history = _services.Store.Asking.ReadHistory(_run.Term.RunId);
        return AskingRecovery.Of(_run.View, history, clock.Milliseconds);
    }

    private void Running()
    {
        Receive<LendQuestions>(request =>
        {
            Lend(request, Sender);
            Advance();
        });
        Receive<PostAnswers>(TakeAnswers);
        Receive<CancelRun>(_ => Cancel());
        Receive<GetLearned>(_ =>
            _learner.Forward(new AskingLearner.Report(Run.Answers.Wins(), Run.Epoch!, _releasedTally))
        );
        Receive<IRunRequest>(request => Sender.Tell(Refusals.ByAskingRun(request)));
        Receive<AskEpoch>(BeginEpoch);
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
            _source.Tell(drain);
            Context.Stop(Self);
        });
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    private void Lend(LendQuestions request, IActorRef judge)
    {
        if (Run.NeedsPlan)
        {
            _awaitingPlan.Add((request, judge));
            return;
        }

        var reply = new LentQuestions(_state.Lend(request, Context.Now()), Run.Status);
        if (Run.Status == _releasedStatus)
            ReplyOnceStored(reply, judge);
        else
            _awaitingCommit.Add((reply, judge));
    }

    private void TakeAnswers(PostAnswers post)
    {
        if (_state.FindUnknownLease(post.Answers) is { } unknown)
        {
            // A successor may have lent it. Only a commit shows that this node still has the run.
            _awaitingCommit.Add((Refusals.NeverLent($"{unknown}"), Sender));
            Advance();
            return;
        }

        var receipt = _state.Answer(post.Answers);
        _services.Board.CountLateAnswers(receipt.Late);
        ReplyOnceStored(receipt, Sender);
        Advance();
    }

    private void Cancel()
    {
        _state.Cancel();
        _awaitingCommit.Add((new Done(), Sender));
        Advance();
    }

    private void BeginEpoch(AskEpoch epoch)
    {
        _planning = false;
        if (Run.NeedsPlan)
            _commits.BeginEpoch(epoch);

        var waiting = _awaitingPlan.ToList();
        _awaitingPlan.Clear();
        foreach (var (request, judge) in waiting)
            Lend(request, judge);
        Advance();
    }

    private void ReplyOnceStored(object reply, IActorRef requester) =>
        _source.Tell(new StoreEvents(_state.TakeEvents(), _state.Position, reply), requester);

    private void Advance()
    {
        if (Run.NeedsPlan && !_planning)
        {
            _planning = true;
            _learner.Tell(_commits.EndEpoch());
        }

        // A held reply and the run's end do not wait for the pace.
        var isUrgent = _awaitingCommit.Count > 0 || Run.Status != _releasedStatus;
        if (_committing is null && (isUrgent || (!_pacing && _commits.HasNews)))
            Commit();
    }

    private void Commit()
    {
        ReplyOnceStored(new LogStored(_commits.Take(), _misfit.TakeIfDue(Run), [.. Run.Tally]), Self);
        _committing = _awaitingCommit;
        _awaitingCommit = [];

        _pacing = _services.Pace > TimeSpan.Zero;
        if (_pacing)
            Timers.StartSingleTimer(nameof(PaceOver), new PaceOver(), _services.Pace);
    }

    private async Task<Released> Release(LogStored stored)
    {
        var release = stored.Release with { Progress = _misfit.AddTo(stored.Release.Progress, stored.WinsToTest) };
        await _services.Nodes.ConfirmMajority();
        _services.Store.Asking.Release(_run.Term, release);
        return new Released(release.Progress, stored.Tally);
    }

    private void Committed(Released released)
    {
        _releasedStatus = released.Progress.Status;
        _releasedTally = released.Tally;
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
