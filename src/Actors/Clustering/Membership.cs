using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using DistributedSampler.Actors.Storage;

namespace DistributedSampler.Actors.Clustering;

/// <summary>Gets a node into the store's cluster, and while it is in, wakes the unfinished runs. It acts twice a second.</summary>
internal sealed class Membership(ActorSystem system, ClusterSettings settings, SqlStore store, int downedFrom, Action<string> wake)
{
    private const int TicksToTrustStore = 6;
    private const int TicksToYield = 20;
    private const int TicksBetweenJoins = 4;
    private const int TicksBetweenTidying = 120;

    private static readonly TimeSpan TickTime = TimeSpan.FromMilliseconds(500);

    private readonly Cluster _cluster = Cluster.Get(system);
    private readonly NodeTable _table = new(store.Database);
    private readonly ILoggingAdapter _log = Logging.GetLogger(system, typeof(Membership));
    private long _tick;
    private long _storeTrustedFrom;
    private long _nextJoin;
    private int _ticksWithRival;

    public bool IsUp => !_cluster.IsTerminated && _cluster.SelfMember.Status == MemberStatus.Up;

    /// <summary>The size of the cluster when this node was last a member.</summary>
    public int LastSize { get; private set; } = downedFrom;

    public string? StoreProblem { get; private set; }

    /// <summary>What this node waits for, when it is not a member.</summary>
    public string Waiting { get; private set; } = "The node is starting.";

    public async Task Run(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TickTime);
        do
        {
            try
            {
                Tick();
                if (StoreProblem is not null)
                    _log.Info("The store is back.");
                StoreProblem = null;
            }
            catch (StoreException error)
            {
                if (StoreProblem is null)
                    _log.Warning("{0} Runs pause until it is back.", error.Message);

                // Members need a moment to write to the store again before their silence means anything.
                (StoreProblem, _storeTrustedFrom) = (error.Message, _tick + TicksToTrustStore);
            }

            _tick++;
        }
        while (await timer.WaitForNextTickAsync(stop));
    }

    private void Tick()
    {
        var isMember = _cluster.SelfMember.Status is MemberStatus.Joining or MemberStatus.Up or MemberStatus.Leaving;
        string[] members = isMember ? [.. _cluster.State.Members.Select(member => member.Address.ToString())] : [];
        var others = _table.Beat(settings.Name, new LiveNode(_cluster.SelfAddress.ToString(), members.Length));
        if (!isMember)
        {
            Join(others);
            return;
        }

        LastSize = members.Length;
        Waiting = "The node is joining or leaving its cluster.";
        _ticksWithRival = Joining.HasStrongerRival(others, members) ? _ticksWithRival + 1 : 0;
        if (_ticksWithRival == TicksToYield)
        {
            _log.Warning("Another cluster uses this store. This node leaves its own to join it.");
            _cluster.Down(_cluster.SelfAddress);
        }

        if (IsUp && _tick % 2 == 0)
        {
            foreach (var runId in store.ListAwake())
                wake(runId);
        }

        if (_tick % TicksBetweenTidying == TicksBetweenTidying - 1)
        {
            store.ForgetOldReceipts();
            _table.ForgetOldRows();
        }
    }

    private void Join(IReadOnlyList<LiveNode> others)
    {
        if (_tick < _nextJoin || _cluster.SelfMember.Status != MemberStatus.Removed || _cluster.IsTerminated)
            return;

        if (others.Where(node => node.Members > 0).ToList() is [_, ..] members)
        {
            var member = Address.Parse(members[Random.Shared.Next(members.Count)].Address);
            Wait($"The node is trying to join the cluster of {string.Join(", ", members.Select(node => ClusterNodes.NameOf(Address.Parse(node.Address))).Order())}. If this lasts, check the network and the certificates.");
            _cluster.Join(member);
            _nextJoin = _tick + TicksBetweenJoins;
        }
        else if (settings.Founds && _tick >= _storeTrustedFrom && Joining.MayFound(others, LastSize))
        {
            _cluster.Join(_cluster.SelfAddress);
            _nextJoin = _tick + TicksBetweenJoins;
        }
        else
        {
            Wait(settings.Founds
                ? "The node waits for most of its cluster to come back. Restart it to go on without them."
                : $"The node waits for {settings.Founder.Host}:{settings.Founder.Port} to found the cluster. If that node runs, check that both have the same --state.");
        }
    }

    private void Wait(string reason)
    {
        if (reason != Waiting)
            _log.Info("{0}", reason);
        Waiting = reason;
    }
}
