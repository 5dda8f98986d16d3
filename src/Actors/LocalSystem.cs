using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Actors.Workers;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors;

/// <summary>The actors of one command, in a plain actor system that opens no port.</summary>
internal sealed class LocalSystem : INodes, IAsyncDisposable
{
    private readonly ActorSystem _system;
    private readonly IActorRef _pool;

    /// <param name="system">Owned from now on.</param>
    /// <param name="store">Where runs are kept.</param>
    /// <param name="workers">How many workers to keep.</param>
    /// <param name="work">Does a task; null for the real kernels.</param>
    public LocalSystem(ActorSystem system, IRunStore store, int workers, Func<Lease, BlockResult>? work = null)
    {
        _system = system;
        Services = new RunServices(store, this, new SourceCatalog(store), new RunBoard())
        {
            Pace = store is MemoryStore ? TimeSpan.Zero : TimeSpan.FromMilliseconds(100),

            // A worker in this process says so when it fails, so none needs to be timed.
            LeaseTime = TimeSpan.FromDays(1),
        };
        _pool = system.ActorOf(WorkerPool.Props(Services, workers, work: work), WorkerPool.Name);
    }

    public RunServices Services { get; }

    public string Self => "local";

    public static LocalSystem Start(IRunStore store, int workers, bool verbose = false)
    {
        var config = AkkaSettings.Local(verbose);
        if (store is SqlStore sql)
            config = config.WithFallback(AkkaSettings.Durable(sql.Database));
        return new LocalSystem(ActorSystem.Create(AkkaSettings.SystemName, config), store, workers);
    }

    /// <summary>Starts or resumes a run that the store has.</summary>
    public IActorRef Wake(string runId) =>
        _system.ActorOf(Props.Create<RunActor>(runId, Services, (IActorContext _) => { }), runId);

    public void TellPools(IWireMessage message, IActorRef sender, int format) => _pool.Tell(message, sender);

    public void Send(IActorRef target, IWireMessage message, IActorRef? sender = null) => target.Tell(message, sender);

    public Task ConfirmMajority() => Task.CompletedTask;

    public async ValueTask DisposeAsync() => await _system.Terminate();
}
