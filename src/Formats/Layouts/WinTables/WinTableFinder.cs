using DistributedSampler.Core.Data;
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
    public const int ConvincingRows = 8;

    private static readonly WordList Totals = new("total totals grandtotal sum rowtotal columntotal coltotal");

    private static readonly WordList Statistics = new(
        "all wins losses draws ties won lost games played points pts score rating elo rank place pct winrate sb"
    );

    public static IEnumerable<Candidate> Find(Table table)
    {
        var labels = Enumerable.Range(
            0,
            Math.Min(MostLabelColumns, table.Header.Width - 2 > 0 ? table.Header.Width - 2 : 0)
        );
        var shape = labels.Select(column => FindLabelled(table, column)).FirstOrDefault(found => found is not null)
            ?? FindInOrder(table);
        return shape is null ? [] : [new Candidate(t => new WinTableLayout(t, shape))];
    }

    /// <summary>Whether the rows have nothing on the diagonal of these columns, and are as many as they.</summary>
    public static bool IsSquare(IReadOnlyList<Row> rows, int[] columns, bool isWhole)
    {
        var isEnough = isWhole
            ? rows.Count == columns.Length
            : rows.Count >= ConvincingRows && rows.Count <= columns.Length;
        bool IsEmpty(ReadOnlySpan<char> cell) => WinTableLayout.IsBlank(cell) || Numbers.Glance(cell) == 0;
        return isEnough && columns.Length > 1 && rows.Index().All(row => IsEmpty(row.Item[columns[row.Index]]));
    }

    public static bool IsCount(ReadOnlySpan<char> cell) =>
        WinTableLayout.IsBlank(cell) || Numbers.Glance(cell) is not null;

    private static WinTableShape? FindLabelled(Table table, int labels)
    {
        var header = table.Header;
        if (header.Names[labels] is [>= '0' and <= '9', ..] || table.Sample.IsBulky(labels))
            return null;
        int[] headed = [.. header.Columns.Where(column => column > labels && !Totals.Has(header.Keys[column]))];
        if (ColumnIndex.Of(header, headed) is not { } index)
            return null;
        var rows = table
            .Sample.Where(row => !row.IsBlankFrom(labels + 1) || index.Find(Label(row, labels)) is not null)
            .ToList();
        var rowOf = new Dictionary<int, Row>();
        foreach (var row in rows)
        {
            if (index.Find(Label(row, labels)) is { } column)
                rowOf.TryAdd(column, row);
        }

        var unknown = rows.Count(row => !IsMarginName(Label(row, labels))) - rowOf.Count;
        if (rowOf.Count == 0 || unknown > rowOf.Count)
            return null;
        int[] items = [.. headed.Where(column => rowOf.ContainsKey(column) || !IsAside(table, column))];
        if (EndsInMargin(table, items, rowOf))
            items = items[..^1];
        return items.Length > 1 && HoldCounts(header, rowOf.Values, items)
            ? Shape(table, labels, items, index, rowOf)
            : null;
    }

    private static WinTableShape Shape(
        Table table,
        int labels,
        int[] items,
        ColumnIndex index,
        Dictionary<int, Row> rowOf
    )
    {
        var header = table.Header;
        var nameColumn =
            items.All(rowOf.ContainsKey) && table.Sample.Column(labels).IsNumeric ? FindNames(table, items) : null;
        string NameOf(int column)
        {
            if (nameColumn is { } names)
                return rowOf[column][names].ToString();

            // R makes "Comm Statist" into Comm.Statist along the top, and leaves it whole down the side.
            var label = rowOf.TryGetValue(column, out var row) ? Label(row, labels) : header.Names[column];
            return label.Equals(ItemNames.Normalize(header.Names[column]), StringComparison.OrdinalIgnoreCase)
                ? header.Names[column]
                : label;
        }

        // pandas writes the name of the rows in the corner, or on a line of its own under that of the columns.
        var ownLine = table.Sample[0].IsBlankFrom(labels + 1) && index.Find(Label(table.Sample[0], labels)) is null;
        var axis = ownLine ? Header.Key(table.Sample[0][labels]) : header.Keys[labels];
        return new WinTableShape(items, Array.ConvertAll(items, NameOf))
        {
            Labels = labels,
            NameColumn = nameColumn,
            IndexOf = name =>
                index.Find(name) is { } column && Array.BinarySearch(items, column) is >= 0 and var i ? i : null,
            IsMargin = name => IsMarginName(name) || index.Find(name) is not null,
            RowsAreLosers = axis is "loser" or "losers" or "losername" or "loserid" or "loserwinner" or "rejected",
        };
    }

    /// <summary>A table whose rows have no names, or other names than its columns, such as numbers or initials.</summary>
    private static WinTableShape? FindInOrder(Table table)
    {
        var header = table.Header;
        var sample = table.Sample;
        if (sample.Count < 2 || header.Columns.Any(sample.IsBulky))
            return null;
        int[] items = [.. header.Columns.Where(column => !Totals.Has(header.Keys[column]) && !IsAside(table, column))];

        // Row numbers, or ratings, may stand before the counts.
        if (sample.IsWhole && items.Length == sample.Count + 1 && sample.Column(items[0]).IsSequence)
            items = items[1..];
        if (!IsSquare(sample, items, sample.IsWhole) || !HoldCounts(header, sample, items))
            return null;
        if (!sample.IsWhole || FindNames(table, items) is not { } names)
            return new WinTableShape(items, Array.ConvertAll(items, column => header.Names[column]));
        return new WinTableShape(items, [.. sample.Select(row => row[names].ToString())]) { NameColumn = names };
    }

    private static string Label(Row row, int labels) => ItemNames.Normalize(row[labels].ToString());

    private static bool IsMarginName(string name) => Totals.Has(Header.Key(name)) || Statistics.Has(Header.Key(name));

    /// <summary>The first column of text before the counts that has a different name in each row.</summary>
    private static int? FindNames(Table table, int[] items) =>
        Enumerable
            .Range(0, items[0])
            .Where(column =>
                table.Sample.Column(column) is { IsNumeric: false, IsUnique: true } names
                && names.Cells.Count >= items.Length
            )
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>Whether a column that has no row holds text about the items, or a figure such as their points.</summary>
    private static bool IsAside(Table table, int column)
    {
        var key = table.Header.Keys[column];
        var isRecord =
            key is "w" or "l" or "d"
            && table.Header.First("w") is not null
            && table.Header.First("l") is not null
            && table.Sample.IsWhole;
        var cells = table.Sample.Column(column).Cells;
        var isText = cells.Count > 0 && cells.TrueForAll(cell => !IsCount(cell) && cell[0] != '#');
        return isText || isRecord || (Statistics.Has(key) && key != "all");
    }

    /// <summary>Whether the last column is the sum of the others. Under a name other than All it takes more rows to show.</summary>
    private static bool EndsInMargin(Table table, int[] items, Dictionary<int, Row> rowOf)
    {
        if (items.Length < 3)
            return false;
        double Sum(Row row, int[] columns) => columns.Sum(column => Numbers.Glance(row[column]) ?? 0);
        var rows = rowOf.Values;
        if (!rows.All(row => Math.Abs(Sum(row, items[..^1]) - Sum(row, items[^1..])) < 1e-6))
            return false;

        // An item that has a row would have nothing on the diagonal, where a margin has the sum of all.
        var hasOwnRow = rowOf.TryGetValue(items[^1], out var last);
        return table.Header.Keys[items[^1]] == "all"
            || (hasOwnRow ? Sum(last!, items[^1..]) > 0 : table.Sample.IsWhole && rows.Count > 2);
    }

    /// <summary>Whether most cells are counts, and none of the rest is a name, as it would be in a list of games.</summary>
    private static bool HoldCounts(Header header, IEnumerable<Row> rows, int[] items)
    {
        var cells = 0L;
        var others = 0L;
        foreach (var row in rows)
        {
            cells += items.Length;
            foreach (var column in items.Where(column => !IsCount(row[column])))
            {
                others++;
                if (header.First(Header.Key(row[column])) is not null)
                    return false;
            }
        }

        return 3 * others <= cells;
    }
}
