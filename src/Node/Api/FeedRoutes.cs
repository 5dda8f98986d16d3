using System.Security.Cryptography;
using DistributedSampler.Contracts;
using DistributedSampler.Formats;
using DistributedSampler.Node.Feeds;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>Pushing comparisons to a run.</summary>
internal sealed class FeedRoutes(RunGateway runs)
{
    private const long MostBytesInHand = 128 << 20;

    /// <summary>What a body of unknown length is taken to need.</summary>
    private const long UnknownLength = 1 << 20;

    private long _bytesInHand;

    public static void Map(IEndpointRouteBuilder app, RunGateway runs) =>
        app.Runs()
            .MapPost("{id}/comparisons", new FeedRoutes(runs).Push)
            .WithSummary(
                "Add a batch of comparisons, in the order they happened. It is durable when the answer comes, and a bad one is refused whole"
            )
            .Takes<string>("text/csv")
            .Takes<Dictionary<string, string>[]>("application/json")
            .Takes<string>("application/x-ndjson")
            .Takes<PackedBatch>(PackedBatch.MediaType)
            .TakesIdempotencyKey()
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);

    private async Task<Receipt> Push(string id, HttpRequest request)
    {
        var (key, size) = (
            request.IdempotencyKey(),
            Math.Min(request.ContentLength ?? UnknownLength, Requests.LargestBody)
        );
        try
        {
            if (Interlocked.Add(ref _bytesInHand, size) > MostBytesInHand)
                throw new ProblemException(
                    StatusCodes.Status429TooManyRequests,
                    $"This node has {MostBytesInHand >> 20} MiB of batches in hand, which is the limit. Nothing was added; send the batch again shortly."
                );

            var body = await request.Body();
            var digest = key is null
                ? ""
                : Convert.ToBase64String(SHA256.HashData(body.GetBuffer().AsSpan(0, (int)body.Length)).AsSpan(0, 12));
            var batch =
                request.ContentType?.StartsWith(PackedBatch.MediaType, StringComparison.OrdinalIgnoreCase) == true
                    ? Requests.Parse<PackedBatch>(body, PackedBatch.Example).Unpack()
                    : FeedBatchBuilder.Parse(
                        body,
                        "the body",
                        ReadOptions.Default,
                        "send the table to POST /v1/uploads, which shuffles it"
                    );
            return await runs.Ask<Receipt>(id, new Push(batch) { Key = key, Digest = digest });
        }
        finally
        {
            Interlocked.Add(ref _bytesInHand, -size);
        }
    }
}
