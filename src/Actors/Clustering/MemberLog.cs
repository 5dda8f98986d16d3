using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;
using Akka.Event;

namespace DistributedSampler.Actors.Clustering;

/// <summary>A node that has left the cluster, of its own will or not.</summary>
internal sealed record Departure(string Address, bool Graceful, DateTimeOffset At);

/// <summary>Says in one line each what happens to the other nodes, and remembers who left.</summary>
internal sealed class MemberLog : ReceiveActor
{
    private const int DeparturesKept = 50;

    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly ConcurrentDictionary<string, Departure> _departures;

    public MemberLog(ConcurrentDictionary<string, Departure> departures, LostRequests lostRequests)
    {
        _departures = departures;
        Receive<ClusterEvent.MemberUp>(up => RecordArrival(NameOf(up.Member)));
        Receive<ClusterEvent.UnreachableMember>(lost => _log.Warning("Node {0} does not answer.", NameOf(lost.Member)));
        Receive<ClusterEvent.ReachableMember>(back => _log.Info("Node {0} answers again.", NameOf(back.Member)));
        Receive<ClusterEvent.MemberRemoved>(removed =>
        {
            RecordDeparture(removed);
            lostRequests.AfterRemoval();
        });
    }

    protected override void PreStart()
    {
        Type[] events = [typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent)];
        Cluster.Get(Context.System).Subscribe(Self, ClusterEvent.InitialStateAsEvents, events);
    }

    private static string NameOf(Member member) => ClusterNodes.NameOf(member.Address);

    private void RecordArrival(string address)
    {
        _departures.TryRemove(address, out _);
        _log.Info("Node {0} is up.", address);
    }

    private void RecordDeparture(ClusterEvent.MemberRemoved removed)
    {
        var address = NameOf(removed.Member);
        var graceful = removed.PreviousStatus == MemberStatus.Exiting;
        _departures[address] = new Departure(address, graceful, DateTimeOffset.UtcNow);
        if (_departures.Count > DeparturesKept)
        {
            var oldest = _departures.Values.MinBy(departure => departure.At)!;
            _departures.TryRemove(oldest.Address, out _);
        }

        _log.Info(graceful ? "Node {0} has left." : "Node {0} has been removed.", address);
    }
}
