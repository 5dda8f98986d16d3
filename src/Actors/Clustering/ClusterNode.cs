using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Event;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Actors.Workers;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;

namespace DistributedSampler.Actors.Clustering;

/// <param name="Address">Its host and port in the cluster.</param>
/// <param name="Status">Akka's status in lower case, or "unreachable".</param>
/// <param name="Report">The last that was heard of its workers.</param>
internal sealed record MemberView(string Address, string Status, PoolReport? Report);

/// <summary>A node that has left the cluster, of its own will or not.</summary>
internal sealed record Departure(string Address, bool Graceful, DateTimeOffset At);

/// <summary>One life of a node's actor system. A node that is downed cannot come back, so it starts a new one.</summary>
internal sealed class ClusterNode
{
    private const int Shards = 64;

    private static readonly TimeSpan ReportTime = TimeSpan.FromMilliseconds(700);

    private readonly ExtendedActorSystem _system;
    private readonly ClusterNodes _nodes;
    private readonly IActorRef _pool;
    private readonly IActorRef _region;
    private readonly ConcurrentDictionary<string, PoolReport> _reports = new();
    private readonly ConcurrentDictionary<string, Departure> _departures = new();

    /// <param name="settings">The node's settings.</param>
    /// <param name="store">The cluster's store.</param>
    /// <param name="board">Outlives the actor system.</param>
    /// <param name="downedFrom">The size of the cluster that downed the life before; 0 for the first.</param>
    public ClusterNode(ClusterSettings settings, SqlStore store, RunBoard board, int downedFrom)
    {
        _system = (ExtendedActorSystem)ActorSystem.Create(AkkaSettings.SystemName, settings.ToSetup(store.Database));
        _nodes = new ClusterNodes(_system);
        var services = new RunServices(store, _nodes, new SourceCatalog(store), board)
        {
            Pace = TimeSpan.FromMilliseconds(50),
            Feeds = settings.Feeds,
        };
        _pool = _system.ActorOf(WorkerPool.Props(services, settings.Workers, settings.Url), WorkerPool.Name);
        _system.ActorOf(Props.Create(() => new MemberLog(_departures)), "members");

        var sharding = ClusterSharding.Get(_system);
        var shardSettings = ClusterShardingSettings.Create(_system);
        _region = sharding.Start(
            "run",
            id =>
                Props.Create<RunActor>(id, services, (IActorContext run) =>
                    run.Parent.Tell(new Passivate(new RunActor.HandOver()), run.Self)
                ),
            shardSettings,
            HashCodeMessageExtractor.Create(
                Shards,
                message => (message as ToRun)?.RunId,
                message => (message as ToRun)?.Request ?? message
            ),
            ShardAllocationStrategy.LeastShardAllocationStrategy(absoluteLimit: 4, relativeLimit: 0.5),
            new RunActor.HandOver()
        );
        Membership = new Membership(_system, settings, store, downedFrom, Wake);
        JournalOpened = Task.Run(() => new SqlJournal(_system, store.Database, runId: "").Recover());
    }

    /// <summary>The journal's first use makes its tables and takes seconds, which no failover should have to wait for.</summary>
    public Task JournalOpened { get; }

    public Membership Membership { get; }

    public string Address => _nodes.Self;

    public Task Terminated => _system.WhenTerminated;

    public ICollection<Departure> Departures => _departures.Values;

    public void Wake(string runId) => _region.Tell(new ToRun(runId, new Wake()), ActorRefs.NoSender);

    /// <summary>The run's reply, or null if none came in time. In that case the request may yet be carried out.</summary>
    public async Task<IWireMessage?> Ask(string runId, IRunRequest request, TimeSpan patience)
    {
        try
        {
            if (request is not (Push or ChooseItems) || Wire.SizeOf(request) <= Courier.FragmentSize)
                return await _region.Ask<IWireMessage>(new ToRun(runId, request), patience);

            var reply = await _region.Ask<IWireMessage>(new ToRun(runId, new Locate()), patience);
            return reply is Located located
                ? await _nodes.Ask(_system.Provider.ResolveActorRef(located.Path), request, patience)
                : reply;
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }

    public async Task<MemberView[]> Members()
    {
        var state = Cluster.Get(_system).State;
        return await Task.WhenAll(
            state.Members.Select(async member =>
            {
                var address = ClusterNodes.NameOf(member.Address);
                var unreachable = state.Unreachable.Contains(member);
                if (!unreachable && await _nodes.ReportOf(member, ReportTime) is { } report)
                    _reports[address] = report;
                return new MemberView(
                    address,
                    unreachable && member.Status != MemberStatus.Down
                        ? "unreachable"
                        : member.Status.ToString().ToLowerInvariant(),
                    _reports.GetValueOrDefault(address)
                );
            })
        );
    }

    /// <summary>Finishes the tasks in hand, hands the runs over and stops.</summary>
    public Task Leave()
    {
        _pool.Tell(new WorkerPool.StopPulling());

        // Akka would wait for a cluster that this node is not in to let it go.
        CoordinatedShutdown.Reason reason = Membership.IsUp
            ? CoordinatedShutdown.ClusterLeavingReason.Instance
            : CoordinatedShutdown.ClusterDowningReason.Instance;
        return CoordinatedShutdown.Get(_system).Run(reason);
    }

    /// <summary>Says in one line each what happens to the other nodes, and remembers who left.</summary>
    private sealed class MemberLog : ReceiveActor
    {
        private const int DeparturesKept = 50;

        public MemberLog(ConcurrentDictionary<string, Departure> departures)
        {
            var log = Context.GetLogger();
            Receive<ClusterEvent.MemberUp>(up =>
            {
                departures.TryRemove(ClusterNodes.NameOf(up.Member.Address), out _);
                log.Info("Node {0} is up.", ClusterNodes.NameOf(up.Member.Address));
            });
            Receive<ClusterEvent.UnreachableMember>(lost =>
                log.Warning("Node {0} does not answer.", ClusterNodes.NameOf(lost.Member.Address))
            );
            Receive<ClusterEvent.ReachableMember>(back =>
                log.Info("Node {0} answers again.", ClusterNodes.NameOf(back.Member.Address))
            );
            Receive<ClusterEvent.MemberRemoved>(removed =>
            {
                var departure = new Departure(
                    ClusterNodes.NameOf(removed.Member.Address),
                    removed.PreviousStatus == MemberStatus.Exiting,
                    DateTimeOffset.UtcNow
                );
                departures[departure.Address] = departure;
                if (departures.Count > DeparturesKept)
                    departures.TryRemove(departures.Values.MinBy(old => old.At)!.Address, out _);
                log.Info(departure.Graceful ? "Node {0} has left." : "Node {0} has been removed.", departure.Address);
            });
        }

        protected override void PreStart() =>
            Cluster
                .Get(Context.System)
                .Subscribe(
                    Self,
                    ClusterEvent.InitialStateAsEvents,
                    typeof(ClusterEvent.IMemberEvent),
                    typeof(ClusterEvent.IReachabilityEvent)
                );
    }
}
