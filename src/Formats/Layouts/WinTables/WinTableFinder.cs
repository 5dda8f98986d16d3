using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.WinTables;

/// <summary>
/// Finds a win table. No header gives one away, but its rows do: they start with the header's names and go on in
/// numbers, or they make a square with nothing on its diagonal.
/// </summary>
internal static class WinTableFinder
{
    private const int MostLabelColumns = 4;

    /// <summary>So many zeros down a diagonal are no accident, even if the table's end is not in sight.</summary>
    private const int ConvincingRows = 8;

    private static readonly WordList Totals = new("total totals grandtotal sum rowtotal columntotal coltotal");

    private static readonly WordList Statistics = new(
        "wins losses draws ties won lost games played points pts score rating elo rank place pct winrate sb"
    );

    public static IEnumerable<Candidate> Find(Table table)
    {
        var labelColumns = Enumerable.Range(0, Math.Clamp(table.Header.Width - 2, 0, MostLabelColumns));
        var labelled = labelColumns.Select(labels => LabelledTable.Find(table, labels)).OfType<WinTableShape>();
        var shape = labelled.FirstOrDefault() ?? FindInOrder(table);
        return shape is null ? [] : [new Candidate(t => new WinTableLayout(t, shape))];
    }

    /// <summary>Whether the rows have nothing on the diagonal of these columns, and are as many as they.</summary>
    public static bool IsSquare(IReadOnlyList<Row> rows, int[] columns, bool isWhole)
    {
        var leastRows = isWhole ? columns.Length : ConvincingRows;
        if (columns.Length < 2 || rows.Count < leastRows || rows.Count > columns.Length)
            return false;
        static bool IsEmpty(ReadOnlySpan<char> cell) => WinTableLayout.IsBlank(cell) || Numbers.Glance(cell) == 0;
        return rows.Index().All(row => IsEmpty(row.Item[columns[row.Index]]));
    }

    public static bool IsCount(ReadOnlySpan<char> cell) =>
        WinTableLayout.IsBlank(cell) || Numbers.Glance(cell) is not null;

    public static bool IsTotal(string key) => Totals.Has(key);

    /// <summary>Whether a row of this name, which has no column, holds figures about the items.</summary>
    public static bool IsMargin(string key) => key == "all" || Totals.Has(key) || Statistics.Has(key);

    /// <summary>
    /// Whether a column that has no row holds text about the items, or a figure such as their points.
    /// </summary>
    public static bool IsAside(Table table, int column)
    {
        var cells = table.Sample.Column(column).Cells;
        if (cells.Count > 0 && cells.TrueForAll(cell => !IsCount(cell) && cell[0] != '#'))
            return true;

        // Until the table's end is in sight, a row of that name may still come.
        var header = table.Header;
        var key = header.Keys[column];
        var isRecord = key is "w" or "l" or "d" && header.First("w") is not null && header.First("l") is not null;
        return table.Sample.IsWhole && (isRecord || Statistics.Has(key));
    }

    /// <summary>The first column of text before the counts that has a different name in each row.</summary>
    public static int? FindNames(Table table, int[] items)
    {
        for (var column = 0; column < items[0]; column++)
        {
            var names = table.Sample.Column(column);
            if (!names.IsNumeric && names.IsUnique && names.Cells.Count >= items.Length)
                return column;
        }

        return null;
    }

    /// <summary>
    /// Whether most cells are counts, and none of the rest is a name, as it would be in a list of games.
    /// </summary>
    public static bool HoldCounts(Header header, IEnumerable<Row> rows, int[] items)
    {
        var cells = 0L;
        var others = 0L;
        foreach (var row in rows)
        {
            cells += items.Length;
            foreach (var column in items.Where(column => !IsCount(row[column]) && row[column][0] != '#'))
            {
                others++;
                if (header.First(Header.Key(row[column])) is not null)
                    return false;
            }
        }

        return 3 * others <= cells;
    }

    /// <summary>
    /// A table whose rows have no names, or other names than its columns, such as numbers or initials.
    /// </summary>
    private static WinTableShape? FindInOrder(Table table)
    {
        var header = table.Header;
        var sample = table.Sample;

        // Two named columns of two numbers are likelier a list of games.
        var leastRows = header.Names is ["0", "1"] ? 2 : 3;
        if (sample.Count < leastRows || header.Columns.Any(sample.IsBulky))
            return null;
        int[] items = [.. header.Columns.Where(column => !IsTotal(header.Keys[column]) && !IsAside(table, column))];

        // Row numbers may stand before the counts.
        if (sample.IsWhole && items.Length == sample.Count + 1 && sample.Column(items[0]).IsSequence)
            items = items[1..];
        if (!IsSquare(sample, items, sample.IsWhole) || !HoldCounts(header, sample, items))
            return null;
        if (!sample.IsWhole || FindNames(table, items) is not { } names)
            return new WinTableShape(items, Array.ConvertAll(items, column => header.Names[column]));
        return new WinTableShape(items, [.. sample.Select(row => row[names].ToString())]) { NameColumn = names };
    }
}
