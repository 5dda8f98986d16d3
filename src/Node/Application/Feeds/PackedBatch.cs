using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Feeds;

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
        if (Items is null || Rows is null || !IsWellFormed(Items, Rows))
        {
            throw new Fault(
                $"The batch needs items and rows, as in {Example}.",
                "Its rankings must be indexes of rows, and skipped must not be negative."
            ).ToException();
        }

        var names = new ItemNames(Items);
        if (names.Count < Items.Length)
            throw new InvalidInputException("The batch's items name one item twice. List each once.");

        var builder = new FeedBatchBuilder(names, "");
        var rankings = (Rankings ?? []).ToHashSet();
        var lastRowOf = new int[Items.Length];
        for (var number = 1; number <= Rows.Length; number++)
        {
            var row = Rows[number - 1];
            if (!IsSet(row, number, lastRowOf))
            {
                throw new InvalidInputException(
                    $"Row {number} must hold 2 to {Limits.SetSize:N0} different indexes into items."
                );
            }

            try
            {
                if (rankings.Contains(number - 1))
                    builder.AddRanking(row, 1);
                else
                    builder.AddChoice(row, 1);
            }
            catch (BadInputException error)
            {
                throw (error.Fault with { Place = $"Row {number}" }).ToException(error);
            }
        }

        builder.Skip(Skipped);
        return builder.Take();
    }

    private static bool IsSet(int[]? row, int number, int[] lastRowOf)
    {
        if (row?.Length is not (>= 2 and <= Limits.SetSize))
            return false;
        foreach (var item in row)
        {
            if (item < 0 || item >= lastRowOf.Length || lastRowOf[item] == number)
                return false;
            lastRowOf[item] = number;
        }

        return true;
    }

    private bool IsWellFormed(string[] items, int[][] rows) =>
        items.All(item => item is not null)
        && Skipped >= 0
        && (Rankings ?? []).All(row => row >= 0 && row < rows.Length);
}
