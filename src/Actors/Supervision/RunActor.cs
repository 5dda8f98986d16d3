using System.Collections.Immutable;
using Akka.Actor;
using Akka.Event;
using DistributedSampler.Actors.Learning;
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

    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly string _id;
    private readonly RunServices _services;
    private readonly Action<IActorContext> _fallIdle;
    private RunView? _view;
    private ImmutableList<string> _names = [];
    private string? _paused;
    private Crew? _crew;

    /// <param name="id">The run.</param>
    /// <param name="services">The node's services.</param>
    /// <param name="fallIdle">Called when the actor is no longer needed, to have it sent <see cref="HandOver"/>.</param>
    public RunActor(string id, RunServices services, Action<IActorContext> fallIdle)
    {
        (_id, _services, _fallIdle) = (id, services, fallIdle);
        Starting();
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public IStash Stash { get; set; } = null!;

    protected override void PreStart() => Self.Tell(new Start());

    protected override void PostStop() => _services.Board.Remove(_id);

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
        var looking = false;
        Receive<Start>(
            _ => !looking,
            _ =>
            {
                looking = true;
                Task.Run(() => new Found(_services.Store.Find(_id))).PipeTo(Self);
            }
        );
        Receive<Found>(found => found.View is null, _ => Missing());
        Receive<Found>(found =>
        {
            _view = found.View;
            Claim().PipeTo(Self);
        });
        Receive<Claimed>(Hire);
        Receive<Advanced>(_ => Sender.Equals(_crew?.Supervisor), Begin);
        Receive<Status.Failure>(failure =>
        {
            looking = false;
            Pause(failure.Unwrap());
        });
        Receive<HandOver>(_ => Context.Stop(Self));
        Receive<Wake>(_ => { });
        Receive<GetRun>(_ => _view is not null && _paused is not null, _ => AnswerGetRun());
        Receive<IRunRequest>(_ => _paused is null, _ => Stash.Stash());
        Unavailable(() => _paused ?? "The run is starting.");
    }

    private void Running()
    {
        var crew = _crew!;
        Receive<InputArrived>(
            _ => Sender.Equals(crew.Source),
            arrived =>
            {
                (_view, _names) = (_view! with { Feed = arrived.Feed }, arrived.Names);
                crew.Supervisor.Tell(arrived);
                Show();
            }
        );
        Receive<Advanced>(_ => Sender.Equals(crew.Supervisor), Record);
        Receive<Outbox>(outbox =>
        {
            _view = _view! with { Outbox = outbox };
            Show();
        });
        Receive<GetRun>(_ => AnswerGetRun());
        Receive<GetLearned>(_ =>
        {
            var state = crew.State! with { Input = _view!.Feed.Input };
            crew.Learner.Forward(new Learner.Report(state, state.Committed + _view.Backlog, _names));
        });
        Receive<Locate>(_ => Sender.Tell(new Located(Akka.Serialization.Serialization.SerializedActorPath(Self))));
        Receive<Wake>(_ => { });
        Receive<DeleteRun>(_ => Delete());
        Receive<CancelRun>(crew.Supervisor.Forward);
        Receive<ItemsChosen>(crew.Supervisor.Forward);
        Receive<IRunRequest>(crew.Source!.Forward);
        Receive<Steady>(_ =>
        {
            _log.Info("Run {0} goes on.", _id);
            _paused = null;
            Show();
        });
        Receive<Idle>(_ => _fallIdle(Context));
        Receive<HandOver>(_ => Drain(crew.Source!));
        Receive<Status.Failure>(failure =>
        {
            Become(Starting);
            Pause(failure.Unwrap());
        });
        ReceiveAny(_ => { });
    }

    /// <summary>Pushes in hand are stored and acknowledged. Uncommitted work is simply done again by the next owner.</summary>
    private void Drain(IActorRef source)
    {
        Context.Watch(source);
        source.Tell(new Source.Drain());
        Become(() =>
        {
            Receive<Terminated>(_ => Context.Stop(Self));
            Unavailable(() => "The run is moving to another node.");
        });
    }

    /// <summary>The actor does this itself so that it cannot go on answering for a run that is gone.</summary>
    private void Delete()
    {
        Dismiss();
        Task.Run(() => _services.Store.Delete(_id))
            .PipeTo(
                Sender,
                success: () => new Done(),
                failure: error => new Refusal(RefusalKind.Unavailable, error.GetBaseException().Message)
            );
        Missing();
    }

    private void Dismiss()
    {
        foreach (var child in Context.GetChildren())
            Context.Stop(child);
        _crew = null;
        Timers.CancelAll();
    }

    private void Missing()
    {
        Stash.UnstashAll();
        _fallIdle(Context);
        Become(() =>
        {
            Receive<HandOver>(_ => Context.Stop(Self));
            Receive<Wake>(_ => { });
            Receive<IRunRequest>(_ => Sender.Tell(new Refusal(RefusalKind.NotFound, $"There is no run '{_id}'.")));
        });
    }

    private void Unavailable(Func<string> reason)
    {
        Receive<Wake>(_ => { });
        Receive<object>(
            message => message is IRunRequest or ItemsChosen,
            _ => Sender.Tell(new Refusal(RefusalKind.Unavailable, reason()))
        );
        ReceiveAny(_ => { });
    }

    private Task<Claimed> Claim() =>
        Task.Run(async () =>
        {
            // A node that has been cut off must not take the run back from its successor.
            await _services.Nodes.ConfirmMajority();
            return _services.Store.Claim(_id, _services.Nodes.Self);
        });

    private void Hire(Claimed run)
    {
        (_view, _names) = (run.View, run.Names);
        var learner = Context.ActorOf(
            Props.Create(() => new Learner(run.View.Spec, _services)),
            $"learner-{run.Term.Number}"
        );
        _crew = new Crew(
            run,
            learner,
            Context.ActorOf(
                Props.Create(() => new Supervisor(run, learner, _services)),
                $"supervisor-{run.Term.Number}"
            )
        );
    }

    private void Begin(Advanced recovered)
    {
        var (run, self) = (_crew!.Run, Self);
        var writer = new FeedWriter(_services.Store, run);
        _crew.Source = Context.ActorOf(
            Props.Create(() => new Source(writer, recovered.Progress)),
            $"source-{run.Term.Number}"
        );
        Record(recovered);
        foreach (var loop in _services.Feeds.LoopsFor(run, self, _services))
            Context.ActorOf(Props.Create(() => new LoopActor(loop)));

        // A full store takes the small writes of a start, so the pause is over only when the run keeps going.
        if (_paused is not null)
            Timers.StartSingleTimer(nameof(Steady), new Steady(), RetryTime);
        Become(Running);
        Stash.UnstashAll();
    }

    private void Record(Advanced advanced)
    {
        (_crew!.State, _view) = (advanced.State, _view! with { Progress = advanced.Progress });
        _crew.Source!.Tell(advanced.Progress);
        Show();
    }

    private void Show()
    {
        _services.Board.Show(_view! with { Paused = _paused });
        if (_crew is not { AtRest: false } crew || !_view!.IsAtRest)
            return;

        crew.AtRest = true;
        Timers.StartSingleTimer(nameof(Idle), new Idle(), IdleTime);

        // If this write fails, the run is woken once more and comes back here.
        _ = Task.Run(() => _services.Store.MarkAtRest(crew.Run.Term));
    }

    private void AnswerGetRun() =>
        _services.Nodes.Send(
            Sender,
            _view! with
            {
                Paused = _view.Progress.Status == RunStatus.Running ? _paused : null,
            }
        );

    private void Pause(Exception error)
    {
        Dismiss();
        Timers.StartSingleTimer(nameof(Start), new Start(), error is StoreException ? RetryTime : 5 * RetryTime);

        _services.Board.ReportFailure(error);
        if (_paused is null)
            _log.Warning(error is StoreException ? null : error, "Run {0} is paused. {1}", _id, error.Message);
        _paused = error.Message;
        if (_view is not null)
            Show();
        Stash.UnstashAll();
    }

    /// <summary>Stop, so that the run can go on elsewhere or sleep.</summary>
    internal sealed record HandOver;

    private sealed record Start;

    private sealed record Found(RunView? View);

    private sealed record Steady;

    private sealed record Idle;

    private sealed record Crew(Claimed Run, IActorRef Learner, IActorRef Supervisor)
    {
        public IActorRef? Source { get; set; }

        public RunState? State { get; set; }

        public bool AtRest { get; set; }
    }
}
