using System.ComponentModel;
using System.Text.Json.Serialization;
using DistributedSampler.Contracts;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>The answer to a pushed batch.</summary>
[SchemaName("Receipt")]
internal sealed record ReceiptBody(long Accepted, long Skipped, bool Replayed)
{
    [Description("Why the batch may not have been read as meant. It is left out when there is no such doubt.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Warnings { get; init; }

    public static ReceiptBody Of(Receipt receipt, ReadingNotes notes) =>
        new(receipt.Accepted, receipt.Skipped, receipt.Replayed)
        {
            Warnings = notes.Warnings.Count > 0 ? notes.Warnings : null,
        };
}
