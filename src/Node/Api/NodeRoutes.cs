using DistributedSampler.Actors.Storage;
using DistributedSampler.Node.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>The cluster and the probes. They answer even when the node has no cluster or no store.</summary>
internal static class NodeRoutes
{
    private const int FailoversShown = 20;

    public static void Map(IEndpointRouteBuilder app, NodeHost host)
    {
        var group = app.MapGroup("").WithTags("Nodes");
        group.MapGet("/v1/cluster", () => Cluster(host)).WithSummary("Read the cluster as this node sees it");
        group.MapGet("/healthz", () => new ProbeBody("alive")).WithSummary("Answers 200 while the process serves");

        // The probe needs no token, so it does not pass on the store's words or other nodes' addresses.
        group
            .MapGet("/readyz", () =>
                host.NotReady is null
                    ? new ProbeBody("ready")
                    : throw new ProblemException(
                        StatusCodes.Status503ServiceUnavailable,
                        $"The node {(host.NotAMember is null ? "cannot write to the store" : "is not in its cluster")}. GET /v1/cluster and the log say why."
                    )
            )
            .WithSummary("Answers 200 while the node is in its cluster and can write to the store")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
    }

    private static async Task<ClusterBody> Cluster(NodeHost host)
    {
        if (host.Node is not { Terminated.IsCompleted: false } node)
            return new ClusterBody("", host.NotReady, [], [], []);

        return new ClusterBody(
            node.Address,
            host.NotReady,
            (await node.Members()).Select(member => new MemberBody(
                member.Address,
                member.Status,
                member.Report?.BlocksDone ?? 0,
                member.Report?.Workers ?? 0,
                member.Report?.Url
            )),
            node.Departures.OrderByDescending(gone => gone.At)
                .Select(gone => new DepartureBody(gone.Address, gone.Graceful, gone.At)),
            Takeovers(host)
                .Select(moved => new FailoverBody(
                    moved.Run,
                    moved.From,
                    moved.To,
                    DateTimeOffset.FromUnixTimeMilliseconds(moved.At)
                ))
        );
    }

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
