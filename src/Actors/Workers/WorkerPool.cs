using Akka.Actor;
using Akka.Event;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Workers;

/// <summary>A node's workers. It pulls only as many tasks as it has room for, from each waiting run in turn.</summary>
internal sealed class WorkerPool : ReceiveActor, IWithTimers
{
    public const string Name = "workers";

    private static readonly TimeSpan PullTime = TimeSpan.FromSeconds(1);

    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly LinkedList<IActorRef> _supervisors = [];
    private readonly Dictionary<long, (IActorRef Supervisor, long Deadline)> _pulls = [];
    private readonly Queue<Job> _jobs = [];
    private readonly Stack<IActorRef> _idle = [];
    private readonly int _workers;
    private int _room;
    private long _lastTicket;

    /// <param name="services">The node's services.</param>
    /// <param name="workers">How many workers to keep.</param>
    /// <param name="url">Where the node serves HTTP, for its report.</param>
    /// <param name="work">Does a task; null for the real kernels.</param>
    public WorkerPool(RunServices services, int workers, string url, Func<Lease, BlockResult>? work)
    {
        // One task beyond the workers hides the round trip of the next pull.
        _room = workers == 0 ? 0 : workers + 1;
        _workers = workers;
        work ??= lease => RunKernel(lease, services.Sources);
        var props = Akka.Actor.Props.Create(() => new Worker(services.Nodes, work)).WithDispatcher(Worker.Dispatcher);
        for (var i = 0; i < workers; i++)
            _idle.Push(Context.ActorOf(props, $"worker-{i}"));

        Receive<WorkWaiting>(_ =>
        {
            if (!_supervisors.Contains(Sender))
                _supervisors.AddLast(Sender);
            Fill();
        });
        Receive<NoWork>(none =>
        {
            _pulls.Remove(none.Ticket);
            _supervisors.Remove(Sender);
            Fill();
        });
        Receive<Lease>(lease =>
        {
            _pulls.Remove(lease.Ticket);
            _jobs.Enqueue(new Job(lease, Sender));
            Fill();
        });
        Receive<Worker.Free>(free =>
        {
            if (free.Succeeded)
                services.Board.CountBlock();
            _idle.Push(Sender);
            Fill();
        });
        Receive<ExpirePulls>(_ => Expire());
        Receive<StopPulling>(_ => _room = 0);
        Receive<GetPoolReport>(_ => Sender.Tell(new PoolReport(workers, services.Board.BlocksDone, url)));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private int TasksInHand => _pulls.Count + _jobs.Count + _workers - _idle.Count;

    public static Props Props(
        RunServices services,
        int workers,
        string url = "",
        Func<Lease, BlockResult>? work = null
    ) => Akka.Actor.Props.Create(() => new WorkerPool(services, workers, url, work));

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(ExpirePulls), new ExpirePulls(), PullTime / 4);

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(-1, -1, ReplaceWorker, loggingEnabled: false);

    private static BlockResult RunKernel(Lease lease, SourceCatalog sources)
    {
        var source = sources.Open(lease.RunId, lease.Source, lease.Task.Settings.Seed);
        return BlockRunner.Run(lease.Task, source);
    }

    private Directive ReplaceWorker(Exception error)
    {
        // A task whose input is gone was finished by another worker, so it is no cause for alarm.
        var level = error is InputGoneException ? LogLevel.DebugLevel : LogLevel.WarningLevel;
        _log.Log(level, error, "A worker failed and is replaced: {0}", error.Message);
        return Directive.Restart;
    }

    private void Fill()
    {
        while (_jobs.Count > 0 && _idle.Count > 0)
            _idle.Pop().Tell(_jobs.Dequeue());

        while (TasksInHand < _room && _supervisors.First is { } next)
        {
            _supervisors.Remove(next);
            _supervisors.AddLast(next);
            _lastTicket++;
            _pulls[_lastTicket] = (next.Value, Context.Now() + (long)PullTime.TotalMilliseconds);
            next.Value.Tell(new PullWork(_lastTicket));
        }
    }

    /// <summary>A supervisor that does not answer is forgotten. One that lives announces its work again.</summary>
    private void Expire()
    {
        var overdue = _pulls.Where(pull => pull.Value.Deadline < Context.Now()).ToList();
        foreach (var (ticket, pull) in overdue)
        {
            _pulls.Remove(ticket);
            _supervisors.Remove(pull.Supervisor);
        }

        Fill();
    }

    /// <summary>The node is leaving: finish the tasks in hand and take no more.</summary>
    internal sealed record StopPulling;

    private sealed record ExpirePulls;
}
