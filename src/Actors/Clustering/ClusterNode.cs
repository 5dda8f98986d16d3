using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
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

/// <summary>
/// One life of a node's actor system. A node that is downed cannot come back, so it starts a new one.
/// </summary>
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
    private readonly LostRequests _lostRequests = new();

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
        _system.ActorOf(Props.Create(() => new MemberLog(_departures, _lostRequests)), "members");

        var sharding = ClusterSharding.Get(_system);
        var shardSettings = ClusterShardingSettings.Create(_system);
        var extractor = HashCodeMessageExtractor.Create(
            Shards,
            message => (message as ToRun)?.RunId,
            message => (message as ToRun)?.Request ?? message
        );
        _region = sharding.Start(
            "run",
            id => Props.Create<RunActor>(id, services, (Action<IActorContext>)Passivate),
            shardSettings,
            extractor,
            ShardAllocationStrategy.LeastShardAllocationStrategy(absoluteLimit: 4, relativeLimit: 0.5),
            new RunActor.HandOver()
        );
        Membership = new Membership(_system, settings, store, downedFrom, Wake);
        JournalOpened = Task.Run(() => new SqlJournal(_system, store.Database, runId: "").Recover());
    }

    /// <summary>
    /// The journal's first use makes its tables and takes seconds, which no failover should have to wait for.
    /// </summary>
    public Task JournalOpened { get; }

    public Membership Membership { get; }

    public string Address => _nodes.Self;

    public Task Terminated => _system.WhenTerminated;

    public ICollection<Departure> Departures => _departures.Values;

    public void Wake(string runId) => _region.Tell(new ToRun(runId, new Wake()), ActorRefs.NoSender);

    /// <summary>The run's reply, or null if none came in time. The request may then yet be carried out.</summary>
    public async Task<IWireMessage?> Ask(string runId, IRunRequest request, TimeSpan patience)
    {
        var givenUp = _lostRequests.GivenUp;
        try
        {
            if (Wire.SizeOf(request) <= Courier.FragmentSize)
                return await _region.Ask<IWireMessage>(new ToRun(runId, request), patience, givenUp);

            var reply = await _region.Ask<IWireMessage>(new ToRun(runId, new Locate()), patience, givenUp);
            if (reply is not Located located)
                return reply;
            var run = _system.Provider.ResolveActorRef(located.Path);
            return await _nodes.Ask(run, request, patience);
        }
        catch (Exception error) when (error is AskTimeoutException or OperationCanceledException)
        {
            return null;
        }
    }

    public async Task<MemberView[]> Members()
    {
        var state = Cluster.Get(_system).State;
        var addresses = state.Members.Select(member => ClusterNodes.NameOf(member.Address));
        foreach (var departed in _reports.Keys.Except(addresses))
            _reports.TryRemove(departed, out _);
        return await Task.WhenAll(state.Members.Select(member => ViewOf(member, state.Unreachable.Contains(member))));
    }

    /// <summary>Whether some member is of the release that knows only the first stored format.</summary>
    public bool HasFormat1Member => MembersBefore(2).Length > 0;

    /// <summary>The members whose release is too old for a run of this stored format.</summary>
    public string[] MembersBefore(int format)
    {
        var members = Cluster.Get(_system).State.Members;
        var older = members.Where(member => !ClusterNodes.Knows(member, format));
        return [.. older.Select(member => ClusterNodes.NameOf(member.Address))];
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

    private static void Passivate(IActorContext run) =>
        run.Parent.Tell(new Passivate(new RunActor.HandOver()), run.Self);

    private async Task<MemberView> ViewOf(Member member, bool isUnreachable)
    {
        var address = ClusterNodes.NameOf(member.Address);
        if (!isUnreachable && await _nodes.ReportOf(member, ReportTime) is { } report)
            _reports[address] = report;

        var showsUnreachable = isUnreachable && member.Status != MemberStatus.Down;
        var status = showsUnreachable ? "unreachable" : member.Status.ToString().ToLowerInvariant();
        return new MemberView(address, status, _reports.GetValueOrDefault(address));
    }
}
