using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>The cluster and the probes. They answer even when the node has no cluster or no store.</summary>
internal static class NodeRoutes
{
    public static void Map(IEndpointRouteBuilder app, NodeHost host)
    {
        var group = app.MapGroup("").WithTags("Nodes");
        group.MapGet("/v1/cluster", () => ClusterReport.Of(host)).WithSummary("Read the cluster as this node sees it");
        group.MapGet("/healthz", () => new ProbeBody("alive")).WithSummary("Answers 200 while the process serves");
        group
            .MapGet("/readyz", () => Ready(host))
            .WithSummary("Answers 200 while the node is in its cluster and can write to the store and its journal")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
    }

    /// <summary>The probe needs no token, so it does not pass on the store's words or other nodes' addresses.</summary>
    private static ProbeBody Ready(NodeHost host)
    {
        if (host.NotReady is null)
            return new ProbeBody("ready");
        var cause = host.NotAMember is null ? "cannot write to the store" : "is not in its cluster";
        throw new RejectedException(
            Rejection.Unavailable,
            $"The node {cause}.",
            "GET /v1/cluster and the log say why."
        );
    }
}
