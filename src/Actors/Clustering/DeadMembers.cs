using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;
using DistributedSampler.Actors.Storage;

namespace DistributedSampler.Actors.Clustering;

/// <summary>
/// Tells a member whose process has died from one that is slow or cut off. The split-brain resolver must give those
/// time to come back, but there is no need to wait for the dead.
/// </summary>
internal sealed class DeadMembers(Cluster cluster, NodeTable table)
{
    /// <summary>Three heartbeats.</summary>
    private const int SilentMilliseconds = 1500;

    private static readonly TimeSpan ConnectTime = TimeSpan.FromMilliseconds(100);

    /// <summary>The unreachable members that the store has not heard from either, and whose port is closed.</summary>
    public List<Address> Find()
    {
        var state = cluster.State;
        var unreachable = state.Unreachable.Where(member => member.Status != MemberStatus.Down).ToList();
        if (unreachable.Count == 0)
            return [];

        // A firewall can refuse a connection too, so the store is a second witness. A minority decides nothing.
        var heard = table.HeardWithin(SilentMilliseconds);
        bool IsHeard(Member member) => heard.Contains(ClusterNodes.NameOf(member.Address));
        if (2 * state.Members.Except(state.Unreachable).Count(IsHeard) <= state.Members.Count)
            return [];
        return [.. unreachable.Where(member => !IsHeard(member)).Select(member => member.Address).Where(IsPortClosed)];
    }

    /// <summary>The system still accepts connections for a frozen process, and a lost machine does not answer.</summary>
    private static bool IsPortClosed(Address address)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var patience = new CancellationTokenSource(ConnectTime);
        try
        {
            var host = address.Host.Trim('[', ']');
            socket.ConnectAsync(host, address.Port!.Value, patience.Token).AsTask().GetAwaiter().GetResult();
            return false;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            return error is SocketException { SocketErrorCode: SocketError.ConnectionRefused };
        }
    }
}
