using DistributedSampler.Formats.Layouts;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Files;

/// <summary>Ends the reading of a sent file when it has too many rows or items, or nobody waits for it.</summary>
internal sealed class ReadingLimit(CancellationToken cancel) : IRowStage
{
    public const int MostItems = 20_000;

    private const int MostRows = 10_000_000;

    public bool NeedsColumns => false;

    public static RejectedException TooMany(int most, string things) =>
        new(
            Rejection.TooLarge,
            $"The file has more than {most:N0} {things}, which is the limit on a node.",
            "If its columns are read as you meant, use the dsampler command on it."
        );

    public RowStep Bind(Table table) =>
        _ =>
        {
            cancel.ThrowIfCancellationRequested();
            if (table.Context.Rows > MostRows)
                throw TooMany(MostRows, "rows");
            return table.Context.Names.Count <= MostItems ? true : throw TooMany(MostItems, "items");
        };
}
