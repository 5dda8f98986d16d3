using DistributedSampler.Actors.Clustering;
using DistributedSampler.Actors.Storage;

namespace DistributedSampler.Node.Application.Nodes;

/// <summary>The cluster as one node sees it. It answers even when the node has no cluster or no store.</summary>
internal static class ClusterReport
{
    private const int FailoversShown = 20;

    public static async Task<ClusterBody> Of(NodeHost host)
    {
        if (host.Node is not { Terminated.IsCompleted: false } node)
            return new ClusterBody("", host.NotReady, [], [], []);

        var members = await node.Members();
        var departed = node.Departures.OrderByDescending(gone => gone.At);
        return new ClusterBody(
            node.Address,
            host.NotReady,
            members.Select(BodyOf),
            departed.Select(BodyOf),
            Takeovers(host).Select(BodyOf)
        );
    }

    private static MemberBody BodyOf(MemberView member) =>
        new(
            member.Address,
            member.Status,
            member.Report?.BlocksDone ?? 0,
            member.Report?.Workers ?? 0,
            member.Report?.Url
        );

    private static DepartureBody BodyOf(Departure gone) => new(gone.Address, gone.Graceful, gone.At);

    private static FailoverBody BodyOf(Takeover moved) =>
        new(moved.Run, moved.From, moved.To, DateTimeOffset.FromUnixTimeMilliseconds(moved.At));

    private static IReadOnlyList<Takeover> Takeovers(NodeHost host)
    {
        try
        {
            return host.NotReady is null ? new NodeTable(host.Store.Database).RecentTakeovers(FailoversShown) : [];
        }
        catch (StoreException)
        {
            return [];
        }
    }
}
