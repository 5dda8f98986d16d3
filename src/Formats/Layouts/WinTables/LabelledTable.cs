using DistributedSampler.Core.Data;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.WinTables;

/// <summary>Works out the shape of a win table whose rows are labelled with the names of its columns.</summary>
internal sealed class LabelledTable(Table table, int labels, ColumnIndex index)
{
    private static readonly WordList Losers = new("loser losers losername loserid loserwinner rejected");

    private readonly Header _header = table.Header;

    /// <summary>The row of each column that has one among the first rows.</summary>
    private readonly Dictionary<int, Row> _rowOf = [];

    /// <summary>Null unless the column <paramref name="labels"/> holds the labels of such a table.</summary>
    public static WinTableShape? Find(Table table, int labels)
    {
        var header = table.Header;
        var startsLikeData = Array.Exists(header.Names[..(labels + 1)], name => name is [>= '0' and <= '9', ..]);
        if (startsLikeData || table.Sample.IsBulky(labels))
            return null;
        var after = header.Columns.Where(column => column > labels);
        int[] columns = [.. after.Where(column => !WinTableFinder.IsTotal(header.Keys[column]))];
        return ColumnIndex.Of(header, columns) is { } index
            ? new LabelledTable(table, labels, index).Find(columns)
            : null;
    }

    private WinTableShape? Find(int[] columns)
    {
        var strangers = 0;
        foreach (var row in table.Sample)
        {
            var isKnown = index.Find(LabelOf(row)) is { } column && _rowOf.TryAdd(column, row);
            if (!isKnown && !row.IsBlankFrom(labels + 1) && !WinTableFinder.IsMargin(Header.Key(row[labels])))
                strangers++;
        }

        if (_rowOf.Count == 0 || strangers > _rowOf.Count)
            return null;
        var items = Array.FindAll(columns, column =>
            _rowOf.ContainsKey(column) || !WinTableFinder.IsAside(table, column)
        );
        if (items.Length > 2 && IsSumOf(items[^1], items[..^1]))
            items = items[..^1];
        else if (items.Length > 2 && IsSumOf(items[0], items[1..]))
            items = items[1..];
        return items.Length > 1 && WinTableFinder.HoldCounts(_header, _rowOf.Values, items) ? Shape(items) : null;
    }

    private WinTableShape Shape(int[] items)
    {
        int? IndexOf(string label)
        {
            var found = Array.BinarySearch(items, index.Find(label) ?? -1);
            return found >= 0 ? found : null;
        }

        // A crosstable numbers its players, and gives their names beside the numbers.
        var isNumbered = items.All(_rowOf.ContainsKey) && table.Sample.Column(labels).IsNumeric;
        var nameColumn = isNumbered ? WinTableFinder.FindNames(table, items) : null;
        var names = nameColumn is { } column
            ? Array.ConvertAll(items, item => _rowOf[item][column].ToString())
            : Array.ConvertAll(items, NameOf);
        return new WinTableShape(items, names)
        {
            Labels = labels,
            NameColumn = nameColumn,
            IndexOf = IndexOf,
            IsMargin = label => WinTableFinder.IsMargin(Header.Key(label)) || index.Find(label) is not null,
            RowsAreLosers = Losers.Has(AxisOfRows()),
        };
    }

    private string LabelOf(Row row) => ItemNames.Normalize(row[labels].ToString());

    /// <summary>R makes "Comm Statist" into Comm.Statist along the top, and leaves it whole down the side.</summary>
    private string NameOf(int column)
    {
        var heading = ItemNames.Normalize(_header.Names[column]);
        var label = _rowOf.TryGetValue(column, out var row) ? LabelOf(row) : heading;
        return label.Equals(heading, StringComparison.OrdinalIgnoreCase) ? heading : label;
    }

    /// <summary>
    /// pandas writes what the rows are in the corner, or on a line of its own if the columns are named too.
    /// </summary>
    private string AxisOfRows()
    {
        var first = table.Sample[0];
        var hasOwnLine = first.IsBlankFrom(labels + 1) && index.Find(LabelOf(first)) is null;
        return hasOwnLine ? Header.Key(first[labels]) : _header.Keys[labels];
    }

    /// <summary>Whether a column is a margin that adds up the others.</summary>
    private bool IsSumOf(int margin, int[] others)
    {
        static double Count(Row row, int column) => Numbers.Glance(row[column]) ?? 0;
        bool AddsUp(Row row) => Math.Abs(others.Sum(column => Count(row, column)) - Count(row, margin)) < 1e-6;
        if (!_rowOf.Values.All(AddsUp))
            return false;
        if (_header.Keys[margin] == "all")
            return true;

        // An item would have nothing on the diagonal, where a margin has the sum of all.
        if (_rowOf.TryGetValue(margin, out var own))
            return Count(own, margin) > 0;
        return table.Sample.IsWhole && _rowOf.Count > 2;
    }
}
