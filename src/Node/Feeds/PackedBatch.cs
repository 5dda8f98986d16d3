using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Feeds;

/// <summary>A batch in which any mix of pairs, sets and rankings can travel, with each name written once.</summary>
/// <param name="Items">The names.</param>
/// <param name="Rows">Indexes into them: the winner and then the losers, or a ranking with the best first.</param>
/// <param name="Rankings">The indexes of the rows that are rankings.</param>
/// <param name="Skipped">Ties and excluded rows.</param>
internal sealed record PackedBatch(string[]? Items, int[][]? Rows, int[]? Rankings = null, int Skipped = 0)
{
    public const string MediaType = "application/vnd.dsampler.batch+json";
    public const string Example = """{"items": ["a", "b"], "rows": [[0, 1]]}""";

    public static PackedBatch Of(FeedBatch batch) =>
        new(
            batch.Names,
            [.. Enumerable.Range(0, batch.Rows.Count).Select(row => batch.Rows[row].ToArray())],
            [.. (batch.IsRanking ?? []).Index().Where(row => row.Item).Select(row => row.Index)],
            int.CreateSaturating(batch.Skipped)
        );

    public FeedBatch Unpack()
    {
        if (
            Items is null
            || Rows is null
            || Items.Any(item => item is null)
            || Skipped < 0
            || Rankings?.Any(row => row < 0 || row >= Rows.Length) == true
        )
            throw new InvalidInputException(
                $"The batch needs items and rows, as in {Example}. Its rankings must be indexes of rows, and skipped must not be negative."
            );
        var names = new ItemNames(Items);
        if (names.Count < Items.Length)
            throw new InvalidInputException("The batch's items name one item twice. List each once.");

        var (builder, rankings, lastRow) = (
            new FeedBatchBuilder(names, ""),
            (Rankings ?? []).ToHashSet(),
            new int[Items.Length]
        );
        for (var number = 1; number <= Rows.Length; number++)
        {
            var row = Rows[number - 1];
            if (
                row?.Length is not (>= 2 and <= Limits.SetSize)
                || row.Any(item =>
                    item < 0 || item >= Items.Length || Interlocked.Exchange(ref lastRow[item], number) == number
                )
            )
                throw new InvalidInputException(
                    $"Row {number} must hold 2 to {Limits.SetSize:N0} different indexes into items."
                );
            try
            {
                if (rankings.Contains(number - 1))
                    builder.AddRanking(row, 1);
                else
                    builder.AddChoice(row, 1);
            }
            catch (BadInputException error)
            {
                throw new InvalidInputException($"Row {number}: {error.Message}", error);
            }
        }

        builder.Skip(Skipped);
        return builder.Take();
    }
}
