using System.ComponentModel;
using System.Text.Json.Serialization;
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

    [Description(
        "For each row, 1 if its winner had the advantage of home or first position, -1 if its loser had, or 0."
    )]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public sbyte[]? Sides { get; init; }

    [Description("Two names for each tie in which the first had the advantage. Count them in skipped too.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string[][]? Ties { get; init; }

    [Description("The same for ties in which neither had it.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string[][]? NeutralTies { get; init; }

    public static PackedBatch Of(FeedBatch batch) =>
        new(
            batch.Names,
            [.. Enumerable.Range(0, batch.Rows.Count).Select(row => batch.Rows[row].ToArray())],
            [.. (batch.IsRanking ?? []).Index().Where(row => row.Item).Select(row => row.Index)],
            int.CreateSaturating(batch.Skipped)
        )
        {
            Sides = batch.Sides,
            Ties = Pack(batch.Ties, withAdvantage: true),
            NeutralTies = Pack(batch.Ties, withAdvantage: false),
        };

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
        return builder.Take() with { Sides = CheckedSides(Rows), Ties = UnpackTies() };
    }

    private static string[][]? Pack(FeedTie[] ties, bool withAdvantage)
    {
        var chosen = Array.FindAll(ties, tie => tie.FirstHasAdvantage == withAdvantage);
        return chosen.Length == 0 ? null : Array.ConvertAll(chosen, tie => new[] { tie.First, tie.Second });
    }

    private static FeedTie UnpackTie(string?[]? pair, bool withAdvantage, ItemNames names)
    {
        const string Shape = "Each of the batch's ties must be two different names.";
        if (pair is not [{ } first, { } second])
            throw new InvalidInputException(Shape);
        try
        {
            var tie = new FeedTie(names[names.GetOrAdd(first)], names[names.GetOrAdd(second)], withAdvantage);
            return tie.First == tie.Second ? throw new InvalidInputException(Shape) : tie;
        }
        catch (BadRowException error)
        {
            throw (error.Fault with { Place = "The batch's ties" }).ToException(error);
        }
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

    private sbyte[]? CheckedSides(int[][] rows)
    {
        if (Sides is null)
            return null;
        static bool Suits(sbyte side, int[] row) => side == 0 || (side is 1 or -1 && row.Length == 2);
        if (Sides.Length != rows.Length || Sides.Zip(rows, Suits).Contains(false))
            throw new InvalidInputException("The batch's sides need 1, -1 or 0 for each row, and 0 for a larger set.");
        return Sides;
    }

    private FeedTie[] UnpackTies()
    {
        var names = new ItemNames();
        var sided = (Ties ?? []).Select(pair => UnpackTie(pair, withAdvantage: true, names));
        var neutral = (NeutralTies ?? []).Select(pair => UnpackTie(pair, withAdvantage: false, names));
        FeedTie[] ties = [.. sided, .. neutral];
        if (ties.Length > Skipped)
            throw new InvalidInputException("The batch lists more ties than it has skipped. Count each in skipped.");
        return ties;
    }

    private bool IsWellFormed(string[] items, int[][] rows) =>
        items.All(item => item is not null)
        && Skipped >= 0
        && (Rankings ?? []).All(row => row >= 0 && row < rows.Length);
}
