using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.SysMsg;
using Akka.Event;
using DistributedSampler.Actors.Workers;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>A real actor system whose dispatchers and scheduler are an <see cref="EventLoop"/>.</summary>
internal static class LoopSystem
{
    private static readonly Config Settings = ConfigurationFactory
        .ParseString(
            $$"""
            loop { type = {{AkkaSettings.Quote(typeof(Configurator).AssemblyQualifiedName!)}} }
            {{Worker.Dispatcher}} = ${loop}
            akka.actor.default-dispatcher = ${loop}
            akka.actor.internal-dispatcher = ${loop}
            akka.scheduler.implementation = {{AkkaSettings.Quote(typeof(Scheduler).AssemblyQualifiedName!)}}
            akka.loggers = []
            akka.loglevel = OFF
            """
        )
        .WithFallback(AkkaSettings.Local(verbose: false));

    /// <summary>Akka makes its plug-ins by reflection, so this is how they get their loop.</summary>
    [ThreadStatic]
    private static (EventLoop Loop, Network Network) _current;

    /// <summary>It has no threads, so it need not be stopped.</summary>
    public static ActorSystem Start(EventLoop loop, Network network)
    {
        _current = (loop, network);
        return ActorSystem.Create("simulated", Settings);
    }

    private sealed class Configurator(Config config, IDispatcherPrerequisites prerequisites)
        : MessageDispatcherConfigurator(config, prerequisites)
    {
        private MessageDispatcher? _dispatcher;

        public override MessageDispatcher Dispatcher() =>
            _dispatcher ??= new LoopDispatcher(this, _current.Loop, _current.Network) { Throughput = 1 };
    }

    private sealed class LoopDispatcher(Configurator configurator, EventLoop loop, Network network)
        : MessageDispatcher(configurator)
    {
        /// <summary>The actor whose mailbox is about to be scheduled, which the mailbox itself does not tell.</summary>
        private ActorPath? _addressee;

        public override void Attach(ActorCell cell) => For(cell, () => base.Attach(cell));

        public override void SystemDispatch(ActorCell cell, SystemMessage message) =>
            For(cell, () => base.SystemDispatch(cell, message));

        public override void Dispatch(ActorCell cell, Envelope envelope)
        {
            void Deliver(object message) =>
                For(cell, () => base.Dispatch(cell, new Envelope(message, envelope.Sender)));

            network.Carry(network.HostOf(cell.Self.Path), envelope.Message, Deliver);
        }

        protected override void ExecuteTask(IRunnable run)
        {
            if (run is not Mailbox)
                loop.Later(loop.Running, run.Run);
            else if (_addressee is null)
                loop.GiveTurn("", loop.Running, run.Run);
            else
                loop.GiveTurn(_addressee.ToString(), network.HostOf(_addressee), run.Run);
        }

        protected override void Shutdown() { }

        private void For(ActorCell cell, Action dispatch)
        {
            _addressee = cell.Self.Path;
            dispatch();
            _addressee = null;
        }
    }

    private sealed class Scheduler(Config config, ILoggingAdapter log) : SchedulerBase(config, log)
    {
        private readonly EventLoop _loop = _current.Loop;

        public override TimeSpan MonotonicClock => TimeSpan.FromMilliseconds(_loop.Now);

        public override TimeSpan HighResMonotonicClock => MonotonicClock;

        protected override DateTimeOffset TimeNow => DateTimeOffset.UnixEpoch + MonotonicClock;

        protected override void InternalScheduleTellOnce(
            TimeSpan delay,
            ICanTell receiver,
            object message,
            IActorRef sender,
            ICancelable cancelable
        ) => Add(delay, null, () => receiver.Tell(message, sender), cancelable);

        protected override void InternalScheduleTellRepeatedly(
            TimeSpan initialDelay,
            TimeSpan interval,
            ICanTell receiver,
            object message,
            IActorRef sender,
            ICancelable cancelable
        ) => Add(initialDelay, interval, () => receiver.Tell(message, sender), cancelable);

        protected override void InternalScheduleOnce(TimeSpan delay, Action action, ICancelable cancelable) =>
            Add(delay, null, action, cancelable);

        protected override void InternalScheduleOnce(TimeSpan delay, IRunnable action, ICancelable cancelable) =>
            Add(delay, null, action.Run, cancelable);

        protected override void InternalScheduleRepeatedly(
            TimeSpan initialDelay,
            TimeSpan interval,
            Action action,
            ICancelable cancelable
        ) => Add(initialDelay, interval, action, cancelable);

        protected override void InternalScheduleRepeatedly(
            TimeSpan initialDelay,
            TimeSpan interval,
            IRunnable action,
            ICancelable cancelable
        ) => Add(initialDelay, interval, action.Run, cancelable);

        private void Add(TimeSpan delay, TimeSpan? interval, Action act, ICancelable? cancelable)
        {
            void Fire()
            {
                if (cancelable?.IsCancellationRequested == true)
                    return;
                act();
                if (interval is { } next)
                    Add(next, next, act, cancelable);
            }

            _loop.After((long)delay.TotalMilliseconds, _loop.Running, Fire);
        }
    }
}

/// <summary>Stands where an actor would, and calls a method with what it is told.</summary>
internal sealed class Listener(ActorSystem system, Action<object> hear) : MinimalActorRef
{
    public override IActorRefProvider Provider { get; } = ((ExtendedActorSystem)system).Provider;

    public override ActorPath Path { get; } = ((ExtendedActorSystem)system).Provider.TempPath();

    protected override void TellInternal(object message, IActorRef sender) => hear(message);
}
