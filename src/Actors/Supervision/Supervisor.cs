using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Actors.Learning;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>
/// Carries out <see cref="RunDecisions"/>: lends tasks, folds their results in order and has the events committed.
/// Work runs ahead of the journal, but nothing is released before the journal has it.
/// </summary>
internal sealed class Supervisor : ReceiveActor, IWithTimers
{
    /// <summary>No more tasks are lent while this much waits to be committed.</summary>
    private const int LargestCommit = 1 << 22;

    private const int MostFailures = 5;

    private static readonly TimeSpan TickTime = TimeSpan.FromMilliseconds(500);

    private readonly RunSpec _spec;
    private readonly RunServices _services;
    private readonly IActorRef _learner;
    private readonly Committer _committer;
    private readonly LeaseBook _leases;
    private readonly HashSet<IActorRef> _idlePools = [];
    private RunInput _input;
    private ImmutableList<string> _names;
    private PendingCommit _pending = null!;
    private PendingCommit? _committing;
    private Learner.PlanEpoch? _planning;
    private bool _pacing;

    public Supervisor(Claimed run, IActorRef learner, RunServices services)
    {
        _spec = run.View.Spec;
        _input = run.View.Feed.Input;
        _names = run.Names;
        _learner = learner;
        _services = services;
        _committer = new Committer(run, services.Store.OpenJournal(Context, _spec.Id), services);
        _leases = new LeaseBook((long)services.LeaseTime.TotalMilliseconds);

        // The run sends nothing until it has heard that recovery is over.
        Receive<Status.Failure>(failure => failure.Rethrow());
        Receive<StateAdvanced>(StartRunning);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private RunState State => _pending.State;

    private Cut? NextTask => _pending.Size < LargestCommit ? _leases.NextFree(State) : null;

    protected override void PreStart() => Context.Offload(_committer.Recover).PipeTo(Self);

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(-1, -1, _ => Directive.Escalate, loggingEnabled: false);

    private void StartRunning(StateAdvanced recovered)
    {
        _pending = new PendingCommit(recovered.State);
        Context.Parent.Tell(recovered);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickTime);

        // Pools that come before the first task is cut are turned away, and so are called the moment it is.
        if (State.Status == RunStatus.Running)
            _services.Nodes.TellPools(new WorkWaiting(), Self, _spec.Format);
        Become(Running);
        Advance();
    }

    private void Running()
    {
        Receive<PullWork>(Lend);
        Receive<LeaseDone>(TakeResult);
        Receive<LeaseFailed>(Redo);
        Receive<Learner.Planned>(TakePlan);
        Receive<InputArrived>(arrived =>
        {
            _input = arrived.Feed.Input;
            _names = arrived.Names;
            Advance();
        });
        Receive<ItemsChosen>(chosen => RecordRequest(chosen));
        Receive<CancelRun>(_ => RecordRequest(new RunEnded(RunStatus.Cancelled)));
        Receive<StateAdvanced>(Committed);
        Receive<PaceOver>(_ =>
        {
            _pacing = false;
            Advance();
        });
        Receive<Tick>(_ => ExpireLeases());
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    private void Lend(PullWork pull)
    {
        if (NextTask is not { } cut)
        {
            _idlePools.Add(Sender);
            Sender.Tell(new NoWork(pull.Ticket));
            return;
        }

        var task = State.TaskFor(cut);
        if (!task.Epoch.BlocksTune)
            task = task with { Epoch = task.Epoch with { LogStrengths = [] } };
        var leaseId = _leases.Lend(cut, Context.Now());
        _services.Nodes.Send(Sender, new Lease(pull.Ticket, leaseId, _spec.Id, _spec.Sources[0], task), Self);
    }

    private void TakeResult(LeaseDone done)
    {
        if (_leases.Complete(done.Id, done.Result, Context.Now()))
            Advance();
        else if (State.Status == RunStatus.Running)
            _services.Board.CountStaleResult();
    }

    private void TakePlan(Learner.Planned planned)
    {
        if (!ReferenceEquals(planned.Request, _planning))
            return;
        _planning = null;
        if (RunDecisions.NeedsPlan(State))
            _pending.Apply(new EpochPlanned(planned.Epoch));
        Advance();
    }

    private void Redo(LeaseFailed failed)
    {
        var failures = _leases.Fail(failed.Id);
        if (failures >= MostFailures)
        {
            var cause = $"One block failed on {MostFailures} workers in a row. {failed.Reason}";
            throw new InvalidOperationException(cause);
        }

        _services.Board.CountRedone(Math.Min(failures, 1));
        Advance();
    }

    private void ExpireLeases()
    {
        _services.Board.CountRedone(_leases.Expire(Context.Now()));
        if (NextTask is null)
            return;

        // This reaches new nodes, and any pool whose messages were lost.
        _idlePools.Clear();
        _services.Nodes.TellPools(new WorkWaiting(), Self, _spec.Format);
    }

    /// <summary>Records what a user asked for, and tells the user once it is durable.</summary>
    private void RecordRequest(RunEvent runEvent)
    {
        if (State.Status == RunStatus.Running)
        {
            TakeInput();
            _pending.Apply(runEvent);
            _planning = null;
            if (State.Pending.IsEmpty)
                _leases.Clear();
        }

        _pending.Requesters.Add(Sender);
        Advance();
    }

    private void TakeInput()
    {
        if (_input != State.Input && State.Status == RunStatus.Running)
            _pending.Apply(new InputGrew(_input));
    }

    private void Advance()
    {
        // A busy feed is taken in once for each commit, or every vote would become a block of its own.
        if (_committing is null && !_pacing)
            TakeInput();

        while (NextEvent() is { } next)
            _pending.Apply(next);

        if (_planning is null && RunDecisions.NeedsPlan(State))
        {
            _planning = new Learner.PlanEpoch(State);
            _learner.Tell(_planning);
        }

        if (_committing is null && IsCommitDue())
            Commit();

        if (_idlePools.Count > 0 && NextTask is not null)
        {
            foreach (var pool in _idlePools)
                pool.Tell(new WorkWaiting());
            _idlePools.Clear();
        }
    }

    private RunEvent? NextEvent()
    {
        if (RunDecisions.Next(State) is { } decided)
            return decided;
        return _leases.TakeOldest(State) is { } result ? new BlockCommitted(result) : null;
    }

    /// <summary>A user's request and the run's end do not wait for the pace.</summary>
    private bool IsCommitDue()
    {
        if (_pending.Requesters.Count > 0)
            return true;
        return _pending.Events.Count > 0 && (!_pacing || State.Status != RunStatus.Running);
    }

    private void Commit()
    {
        var commit = _pending;
        var names = _names;
        _committing = commit;
        _pending = new PendingCommit(State);
        Context.Offload(() => _committer.Commit(commit, names)).PipeTo(Self);
        _pacing = _services.Pace > TimeSpan.Zero;
        if (_pacing)
            Timers.StartSingleTimer(nameof(PaceOver), new PaceOver(), _services.Pace);
    }

    private void Committed(StateAdvanced advanced)
    {
        Context.Parent.Tell(advanced);
        foreach (var requester in _committing!.Requesters)
            requester.Tell(new Done());
        _committing = null;
        Advance();
    }

    private sealed record Tick;

    private sealed record PaceOver;
}
