using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Finds columns that are named for items and hold their ranks. Only the rows can give these away.</summary>
internal static class RankPerItemFinder
{
    private const int LeastItems = 3;

    /// <summary>
    /// How many columns of small numbers, such as an age group, may stand at either end of the ranks.
    /// </summary>
    private const int MostStrays = 3;

    private const int MostRowsTried = 200;

    public static IEnumerable<Candidate> Find(Table table)
    {
        var small = WithoutFlags(table.Sample, SmallNumberColumns(table));
        var rows = table.Sample.Take(MostRowsTried).ToList();
        var questions = small.GroupBy(column => ItemHeadings.QuestionOf(table.Header.Names[column]));

        // A form may ask for several rankings, of which the user must then choose one.
        var asked = questions.Where(question => question.Key.Length > 0).Select(question => question.ToArray());
        var found = asked.Where(columns => AreRankings(rows, columns)).ToList();
        if (found.Count == 0)
            found.AddRange(Trimmed(small).Where(columns => AreRankings(rows, columns)).Take(1));
        return found.Select(columns => Candidate.Hint(t => new RankPerItemLayout(t, columns, highestIsBest: false)));
    }

    /// <summary>The named columns that hold nothing but small whole numbers and gaps.</summary>
    public static int[] SmallNumberColumns(Table table)
    {
        var header = table.Header;
        var aside = MultiplierFinder.Columns(table).Concat(header.FindAll(ColumnKeys.LooseCounts));
        bool MayBeItem(int column) =>
            !ColumnKeys.IsLabel(header, column) && Numbers.Glance(header.Names[column]) is null;
        return [.. header.Columns.Except(aside).Where(column => MayBeItem(column) && HoldsSmallNumbers(table, column))];
    }

    private static bool HoldsSmallNumbers(Table table, int column)
    {
        var sample = table.Sample;
        if (sample.IsBulky(column))
            return false;

        // The first few rows of a stream may all leave an item out.
        var cells = sample.Column(column).Distinct;
        if (cells.Count == 0)
            return !sample.IsWhole && sample.Count < InputLimits.RowsAboveHeader;
        var most = Math.Max(table.Header.Width, 10);
        bool IsSmall(string cell) =>
            RankReader.Glance(cell) is { } value && double.IsInteger(value) && value >= -1 && value <= most;
        return cells.Any(IsSmall) && cells.All(cell => IsSmall(cell) || RankReader.IsNoPlace(cell));
    }

    /// <summary>
    /// A column of 0 and 1 is a yes or no about the voter, unless 0 stands for no place in others too.
    /// </summary>
    private static int[] WithoutFlags(Sample sample, int[] columns)
    {
        var withZero = Array.FindAll(columns, column => sample.Column(column).Values.Contains(0));
        return withZero.All(column => sample.Column(column).IsFlags) && withZero.Length <= 2
            ? [.. columns.Except(withZero)]
            : columns;
    }

    /// <summary>The columns with a few left off either end, the longest runs first.</summary>
    private static IEnumerable<int[]> Trimmed(int[] columns)
    {
        for (var strays = 0; strays <= MostStrays && columns.Length - strays >= LeastItems; strays++)
        {
            for (var leading = strays; leading >= 0; leading--)
                yield return columns[leading..^(strays - leading)];
        }
    }

    /// <summary>Whether nearly all rows are rankings and most have no tie, which tells them from ratings.</summary>
    private static bool AreRankings(List<Row> rows, int[] columns)
    {
        var rankings = rows.ConvertAll(row => PlacesIn(row, columns)).FindAll(places => places.Count > 0);
        var proper = rankings.FindAll(IsRanking);
        var strict = proper.Count(places => places.Distinct().Count() == places.Count);
        return columns.Length >= LeastItems
            && proper.Exists(places => places.Count > 1 && places[^1] >= Math.Min(LeastItems, columns.Length - 1))
            && 10 * proper.Count >= 9 * rankings.Count
            && 2 * strict >= proper.Count;
    }

    private static List<double> PlacesIn(Row row, int[] columns) =>
        [.. columns.Select(column => RankReader.Glance(row[column]) ?? 0).Where(place => place > 0).Order()];

    /// <summary>Whether places start at 1 and skip none, other than after a tie.</summary>
    private static bool IsRanking(List<double> places) => !places.Where((place, i) => place > i + 1).Any();
}
