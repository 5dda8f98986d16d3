using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using DistributedSampler.Actors.Storage;

namespace DistributedSampler.Actors.Clustering;

/// <summary>
/// Gets a node into the store's cluster, and while it is in, wakes the unfinished runs. It acts twice a second.
/// </summary>
internal sealed class Membership(
    ActorSystem system,
    ClusterSettings settings,
    SqlStore store,
    int downedFrom,
    Action<string> wake
)
{
    private const int TicksToTrustStore = 6;
    private const int TicksToStandIn = 20;
    private const int TicksToYield = 20;
    private const int TicksToExpel = 24;
    private const int TicksBetweenJoins = 4;
    private const int TicksOfFailover = 10;
    private const int TicksBetweenTidying = 120;

    private static readonly TimeSpan TickTime = TimeSpan.FromMilliseconds(500);

    private readonly Cluster _cluster = Cluster.Get(system);
    private readonly NodeTable _table = new(store.Database);
    private readonly ILoggingAdapter _log = Logging.GetLogger(system, typeof(Membership));
    private long _tick;
    private long _nextJoin;
    private long _failoverUntil;
    private int _ticksAsFounder;
    private int _ticksWithRival;
    private string? _memberWithoutStore;
    private int _ticksWithoutStore;

    public bool IsUp => !_cluster.IsTerminated && _cluster.SelfMember.Status == MemberStatus.Up;

    /// <summary>The size of the cluster when this node was last a member.</summary>
    public int LastSize { get; private set; } = downedFrom;

    public string? StoreProblem { get; private set; }

    /// <summary>What this node waits for, when it is not a member.</summary>
    public string Waiting { get; private set; } = "The node is starting.";

    private string Self => ClusterNodes.NameOf(_cluster.SelfAddress);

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

                StoreProblem = error.Message;

                // Members need a moment to write to the store again before their silence means anything.
                _ticksAsFounder = -TicksToTrustStore;
                _memberWithoutStore = null;
            }

            _tick++;
        } while (await timer.WaitForNextTickAsync(stop));
    }

    private void Tick()
    {
        var isMember = _cluster.SelfMember.Status is MemberStatus.Joining or MemberStatus.Up or MemberStatus.Leaving;
        string[] members = isMember
            ? [.. _cluster.State.Members.Select(member => ClusterNodes.NameOf(member.Address))]
            : [];
        if (members.Length < LastSize)
            _failoverUntil = _tick + TicksOfFailover;
        if (isMember)
            LastSize = members.Length;
        var others = _table.Beat(settings.Name, new LiveNode(Self, members.Length));
        if (!isMember)
        {
            JoinOrFound(others);
            return;
        }

        Waiting = "The node is joining or leaving its cluster.";
        YieldToRival(others, members);
        ExpelWithoutStore(others, members);
        DownTheDead();
        if (IsUp && (_tick % 2 == 0 || _tick < _failoverUntil))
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

    private void YieldToRival(IReadOnlyList<LiveNode> others, string[] members)
    {
        _ticksWithRival = Joining.HasStrongerRival(others, members) ? _ticksWithRival + 1 : 0;
        if (_ticksWithRival != TicksToYield)
            return;
        _log.Warning("Another cluster uses this store. This node leaves its own to join it.");
        _cluster.Down(_cluster.SelfAddress);
    }

    private void ExpelWithoutStore(IReadOnlyList<LiveNode> others, string[] members)
    {
        var member = Joining.WithoutStore(Self, others, members);
        _ticksWithoutStore = member == _memberWithoutStore ? _ticksWithoutStore + 1 : 0;
        _memberWithoutStore = member;
        if (member is null || _ticksWithoutStore != TicksToExpel)
            return;
        _log.Warning("Node {0} does not reach the store, and is removed so that its runs can go on elsewhere.", member);
        _cluster.Down(AddressOf(member));
    }

    private void DownTheDead()
    {
        foreach (var address in new DeadMembers(_cluster, _table).Find())
        {
            _log.Warning("The process of node {0} has ended.", ClusterNodes.NameOf(address));
            _cluster.Down(address);
        }
    }

    private void JoinOrFound(IReadOnlyList<LiveNode> others)
    {
        _ticksAsFounder = Joining.MayFound(Self, settings.Join, others, LastSize) ? _ticksAsFounder + 1 : 0;
        if (_tick < _nextJoin || _cluster.SelfMember.Status != MemberStatus.Removed || _cluster.IsTerminated)
            return;

        var isFirst = settings.Join.Count == 0 || settings.Join[0] == Self;
        string[] members = [.. others.Where(node => node.Members > 0).Select(node => node.Address).Order()];
        if (members.Length > 0)
        {
            Wait(
                $"The node is trying to join the cluster of {string.Join(", ", members)}. "
                    + "If this lasts, check the network and the certificates."
            );
            Join(members[Random.Shared.Next(members.Length)]);
        }
        else if (_ticksAsFounder > (isFirst ? 0 : TicksToStandIn))
        {
            Join(Self);
        }
        else if (!isFirst)
        {
            Wait(
                $"The node waits for {settings.Join[0]}, or most of its join list, to found the cluster. "
                    + "If they run, check that all use the same store."
            );
        }
        else if (_ticksAsFounder == 0 && LastSize > 0)
        {
            Wait("The node waits for most of its cluster to come back. Restart it to go on without them.");
        }
    }

    private void Join(string node)
    {
        _cluster.Join(AddressOf(node));
        _nextJoin = _tick + TicksBetweenJoins;
    }

    private Address AddressOf(string node) =>
        node == Self
            ? _cluster.SelfAddress
            : Address.Parse($"{_cluster.SelfAddress.Protocol}://{_cluster.SelfAddress.System}@{node}");

    private void Wait(string reason)
    {
        if (reason != Waiting)
            _log.Info("{0}", reason);
        Waiting = reason;
    }
}
