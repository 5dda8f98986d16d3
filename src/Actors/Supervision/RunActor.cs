using Akka.Actor;
using Akka.Event;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>
/// The parent of one run's source, learner and supervisor. When any of them fails it stops them all, says that the run
/// is paused, and starts them again from the store: the one way back from every kind of fault.
/// </summary>
internal sealed class RunActor : ReceiveActor, IWithTimers, IWithUnboundedStash
{
    private static readonly TimeSpan RetryTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan IdleTime = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan OwnerCheckTime = TimeSpan.FromSeconds(30);

    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly string _id;
    private readonly RunServices _services;
    private readonly Action<IActorContext> _passivate;
    private RunView? _view;

    private string? _paused;
    private RunRoles? _roles;
    private bool _isLoading;

    /// <param name="id">The run.</param>
    /// <param name="services">The node's services.</param>
    /// <param name="passivate">
    /// Called when the actor is no longer needed, to have it sent <see cref="HandOver"/>.
    /// </param>
    public RunActor(string id, RunServices services, Action<IActorContext> passivate)
    {
        _id = id;
        _services = services;
        _passivate = passivate;
        Starting();
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public IStash Stash { get; set; } = null!;

    protected override void PreStart() => Self.Tell(new Start());

    protected override void PostStop()
    {
        _services.Starts.Leave(Self);
        _services.Board.Remove(_id);
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(
            -1,
            -1,
            error =>
            {
                Self.Tell(new Status.Failure(error));
                return Directive.Stop;
            },
            loggingEnabled: false
        );

    private void Starting()
    {
        Receive<Start>(_ => _services.Starts.Join(Self));
        Receive<StartQueue.Turn>(_ => Load());
        Receive<Found>(found => found.View is null, _ => BecomeMissing());
        Receive<Found>(found =>
        {
            _view = found.View;
            Claim().PipeTo(Self);
        });
        Receive<Claimed>(StartRecovery);
        Receive<Advanced>(_ => Sender.Equals(_roles?.Supervisor), StartRunning);
        Receive<Status.Failure>(failure => Pause(failure.Unwrap()));
        Receive<HandOver>(_ => Context.Stop(Self));
        Receive<Wake>(_ => { });
        Receive<GetRun>(_ => _view is not null && _paused is not null, _ => AnswerGetRun());
        Receive<DeleteRun>(_ => _paused is not null, _ => Delete());
        Receive<IRunRequest>(
            _ => _paused is null,
            _ =>
            {
                Stash.Stash();
                _services.Starts.Hurry(Self);
            }
        );
        RefuseRequests(() => _paused ?? "The run is starting.");
    }

    private void Running()
    {
        var roles = _roles!;
        Receive<InputArrived>(_ => Sender.Equals(roles.Source), RecordInput);
        Receive<Advanced>(_ => Sender.Equals(roles.Supervisor), RecordCommit);
        Receive<Outbox>(outbox =>
        {
            _view = _view! with { Outbox = outbox };
            Show();
        });
        Receive<GetRun>(_ => AnswerGetRun());

        Receive<Locate>(_ => Sender.Tell(new Located(Akka.Serialization.Serialization.SerializedActorPath(Self))));
        Receive<Wake>(_ => { });
        Receive<DeleteRun>(_ => Delete());
        Receive<IRunRequest>(request => roles.Forward(request, _view!));
        Receive<ItemsChosen>(chosen => roles.Forward(chosen, _view!));
        Receive<KeptGoing>(_ => EndPause());
        Receive<CheckOwner>(_ => Context.Offload(FindUsurper).PipeTo(Self, failure: _ => new Usurper(null)));
        Receive<Usurper>(usurper => usurper.Node is not null, usurper => TakeBackFrom(usurper.Node!));
        Receive<Idle>(_ => _passivate(Context));
        Receive<HandOver>(_ => Drain(roles));
        Receive<Status.Failure>(failure =>
        {
            Become(Starting);
            Pause(failure.Unwrap());
        });
        ReceiveAny(_ => { });
    }

    /// <summary>
    /// Pushes and answers in hand are stored and acknowledged. Uncommitted work is simply done again by the next owner.
    /// </summary>
    private void Drain(RunRoles roles)
    {
        Context.Watch(roles.Source);
        roles.Drain();
        Become(() =>
        {
            Receive<Terminated>(_ => Context.Stop(Self));
            RefuseRequests(() => "The run is moving to another node.");
        });
    }

    /// <summary>
    /// A node that froze just before its claim makes it on waking, after its successor's, and may take input before it
    /// is downed. A busy owner learns so from its next write, but an idle one would never sample that input.
    /// </summary>
    private Usurper FindUsurper()
    {
        var owner = _services.Store.Find(_id)?.Node;
        return new Usurper(owner == _services.Nodes.Self ? null : owner);
    }

    private void TakeBackFrom(string node) =>
        Self.Tell(new Status.Failure(new StoreException($"The node at {node} has taken the run over.")));

    /// <summary>The actor does this itself, lest it go on answering for a run that is gone.</summary>
    private void Delete()
    {
        StopRoles();
        Context
            .Offload(() => _services.Store.Delete(_id))
            .PipeTo(
                Sender,
                success: () => new Done(),
                failure: error => new Refusal(RefusalKind.Unavailable, error.GetBaseException().Message)
            );
        BecomeMissing();
    }

    private void StopRoles()
    {
        foreach (var child in Context.GetChildren())
            Context.Stop(child);
        _roles = null;
        Timers.CancelAll();
    }

    private void BecomeMissing()
    {
        _services.Starts.Leave(Self);
        Stash.UnstashAll();
        _passivate(Context);
        Become(() =>
        {
            Receive<HandOver>(_ => Context.Stop(Self));
            Receive<Wake>(_ => { });
            Receive<IRunRequest>(_ => Sender.Tell(new Refusal(RefusalKind.NotFound, $"There is no run '{_id}'.")));
        });
    }

    private void RefuseRequests(Func<string> reason)
    {
        Receive<Wake>(_ => { });
        Receive<object>(
            message => message is IRunRequest or ItemsChosen,
            _ => Sender.Tell(new Refusal(RefusalKind.Unavailable, reason()))
        );
        ReceiveAny(_ => { });
    }

    private void Load()
    {
        if (_isLoading)
            return;
        _isLoading = true;
        Context.Offload(() => new Found(_services.Store.Find(_id))).PipeTo(Self);
    }

    private Task<Claimed> Claim() =>
        Context.Offload(async () =>
        {
            // A node that has been cut off must not take the run back from its successor.
            await _services.Nodes.ConfirmMajority();
            return _services.Store.Claim(_id, _services.Nodes.Self);
        });

    private void StartRecovery(Claimed run)
    {
        _view = run.View;
        _roles = RunRoles.Start(Context, run, _services);
    }

    private void StartRunning(Advanced recovered)
    {
        _services.Starts.Leave(Self);
        RecordCommit(recovered);
        foreach (var loop in _services.Feeds.LoopsFor(_roles!.Run, Self, _services))
            Context.ActorOf(Props.Create(() => new LoopActor(loop)));

        // A full store takes the small writes of a start, so the pause is over only when the run keeps going.
        if (_paused is not null)
            Timers.StartSingleTimer(nameof(KeptGoing), new KeptGoing(), RetryTime);
        Timers.StartPeriodicTimer(nameof(CheckOwner), new CheckOwner(), OwnerCheckTime);
        Become(Running);
        Stash.UnstashAll();
    }

    private void RecordInput(InputArrived arrived)
    {
        _view = _view! with { Feed = arrived.Feed };
        _roles!.AfterInput(arrived);
        Show();
    }

    private void RecordCommit(Advanced advanced)
    {
        _view = _view! with { Progress = advanced.Progress };
        _roles!.AfterCommit(advanced);
        Show();
    }

    private void Show()
    {
        _services.Board.Show(Shown());
        if (_roles is not { IsMarkedAtRest: false } roles || !_view!.IsAtRest)
            return;

        roles.IsMarkedAtRest = true;
        Timers.StartSingleTimer(nameof(Idle), new Idle(), IdleTime);

        // If this write fails, the run is woken once more and comes back here.
        _ = Context.Offload(() => _services.Store.MarkAtRest(roles.Run.Term));
    }

    private void AnswerGetRun() => _services.Nodes.Send(Sender, Shown());

    private RunView Shown() => _view! with { Paused = _view.Progress.Status == RunStatus.Running ? _paused : null };

    private void EndPause()
    {
        _log.Info("Run {0} goes on.", _id);
        _paused = null;
        Show();
    }

    private void Pause(Exception error)
    {
        StopRoles();
        _services.Starts.Leave(Self);
        _isLoading = false;
        Timers.StartSingleTimer(nameof(Start), new Start(), error is StoreException ? RetryTime : 5 * RetryTime);

        _services.Board.ReportFailure(error);
        if (_paused is null)
            _log.Warning(
                error is StoreException or DamagedRunException ? null : error,
                "Run {0} is paused. {1}",
                _id,
                error.Message
            );
        _paused = error.Message;
        if (_view is not null)
            Show();
        Stash.UnstashAll();

        // Nothing is left to try for until somebody asks again.
        if (error is DamagedRunException && _view is { IsAtRest: true })
            _passivate(Context);
    }

    /// <summary>Stop, so that the run can go on elsewhere or sleep.</summary>
    internal sealed record HandOver;

    internal sealed record CheckOwner;

    private sealed record Usurper(string? Node);

    private sealed record Start;

    private sealed record Found(RunView? View);

    private sealed record KeptGoing;

    private sealed record Idle;
}
