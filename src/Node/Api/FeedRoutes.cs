using System.Security.Cryptography;
using DistributedSampler.Contracts;
using DistributedSampler.Formats;
using DistributedSampler.Node.Application.Feeds;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Runs;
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

    private const int DigestLength = 12;

    private long _bytesInHand;

    public void Map(IEndpointRouteBuilder app) =>
        RunRoutes
            .Group(app)
            .MapPost("{id}/comparisons", Push)
            .WithSummary(
                "Add a batch of comparisons, in the order they happened. "
                    + "It is durable when the answer comes, and a bad one is refused whole"
            )
            .Takes<string>("text/csv")
            .Takes<Dictionary<string, string>[]>("application/json")
            .Takes<string>("application/x-ndjson")
            .Takes<PackedBatch>(PackedBatch.MediaType)
            .TakesIdempotencyKey()
            .ProducesProblem(StatusCodes.Status429TooManyRequests);

    private static FeedBatch Parse(MemoryStream body, string? contentType, ReadingNotes notes)
    {
        if (contentType?.StartsWith(PackedBatch.MediaType, StringComparison.OrdinalIgnoreCase) == true)
            return Requests.Parse<PackedBatch>(body, PackedBatch.Example).Unpack();
        const string Remedy = "send the table to POST /v1/uploads, which shuffles it";
        return FeedBatchBuilder.Parse(body, "the body", new ReadOptions { Notify = notes.Add }, Remedy);
    }

    private static string DigestOf(MemoryStream body) =>
        Convert.ToBase64String(SHA256.HashData(body.Bytes()).AsSpan(0, DigestLength));

    private async Task<ReceiptBody> Push(string id, HttpRequest request)
    {
        var key = request.IdempotencyKey();
        var size = Math.Min(request.ContentLength ?? UnknownLength, Protocol.LargestBody);
        try
        {
            if (Interlocked.Add(ref _bytesInHand, size) > MostBytesInHand)
            {
                throw new RejectedException(
                    Rejection.Busy,
                    $"This node has {MostBytesInHand >> 20} MiB of batches in hand, which is the limit.",
                    "Nothing was added; send the batch again shortly."
                );
            }

            var body = await request.Body();
            var digest = key is null ? "" : DigestOf(body);
            var notes = new ReadingNotes(FieldVocabulary.Of(request.HttpContext));
            var batch = Parse(body, request.ContentType, notes);
            var receipt = await runs.Ask<Receipt>(id, new Push(batch) { Key = key, Digest = digest });
            return ReceiptBody.Of(receipt, notes);
        }
        finally
        {
            Interlocked.Add(ref _bytesInHand, -size);
        }
    }
}
