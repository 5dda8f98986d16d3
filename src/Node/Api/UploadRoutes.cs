using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

internal static class UploadRoutes
{
    public static void Map(IEndpointRouteBuilder app, Uploads uploads) =>
        app.MapPost("/v1/uploads", (HttpRequest request) => Upload(uploads, request))
            .WithTags("Runs")
            .WithSummary("Start a run on a file, sent as the body in any format that the sample command reads")
            .Takes<Stream>("application/octet-stream")
            .TakesQuery(Uploads.Options)
            .TakesIdempotencyKey()
            .Produces<RunBody>(StatusCodes.Status201Created)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);

    private static async Task<IResult> Upload(Uploads uploads, HttpRequest request)
    {
        var run = await uploads.Start(
            request.Given(Uploads.Options),
            FieldVocabulary.Of(request.HttpContext),
            () => request.Body(Uploads.LargestFile),
            request.IdempotencyKey(),
            request.HttpContext.RequestAborted
        );
        return RunRoutes.Created(run);
    }
}
