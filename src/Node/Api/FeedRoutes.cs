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

    private async Task<Push> Read(HttpRequest request, string? key, ReadingNotes notes)
    {
        var body = await request.Body();
        if (request.ContentType?.StartsWith(PackedBatch.MediaType, StringComparison.OrdinalIgnoreCase) == true)
        {
            var packed = Requests.Parse<PackedBatch>(body, PackedBatch.Example);
            var node = await runs.Member();
            var packedDigest = key is null ? "" : PushDigest.Of(packed, body.Bytes(), node.HasFormat1Member);
            return new Push(packed.Unpack()) { Key = key, Digest = packedDigest };
        }

        const string Remedy = "send the table to POST /v1/uploads, which shuffles it";
        var digest = key is null ? "" : PushDigest.Of(body.Bytes());
        var batch = FeedBatchBuilder.Parse(body, "the body", new ReadOptions { Notify = notes.Add }, Remedy);
        return new Push(batch) { Key = key, Digest = digest };
    }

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

            var notes = new ReadingNotes(FieldVocabulary.Of(request.HttpContext));
            var receipt = await runs.Ask<Receipt>(id, await Read(request, key, notes));
            return ReceiptBody.Of(receipt, notes);
        }
        finally
        {
            Interlocked.Add(ref _bytesInHand, -size);
        }
    }
}
