using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A square table, in which a cell counts the wins of its row's item over its column's.</summary>
internal sealed class WinTableLayout : Layout
{
    private readonly Dictionary<string, int> _columnOf;
    private readonly HashSet<int> _rowsSeen = [];
    private readonly double[] _wins;
    private readonly int[] _ids;

    private WinTableLayout(Table table, Dictionary<string, int> columnOf)
        : base(
            table,
            $"a table of {SafeText.Counted(columnOf.Count, "item")}, in which each row beat each column so many times",
            0
        )
    {
        _columnOf = columnOf;
        _wins = new double[table.Header.Width];
        _ids = new int[table.Header.Width];
        foreach (var (name, column) in columnOf)
            _ids[column] = table.Item(name, column);
    }

    /// <summary>No header gives such a table away, but its first row does: it starts with one of the header's names, and goes on in numbers.</summary>
    public static WinTableLayout? Find(string[] names, string[] firstRow, ReadContext context, Numbers numbers)
    {
        if (
            firstRow.Length < 3
            || names.Length < 2
            || !firstRow.Skip(1).All(cell => IsBlank(cell) || char.IsAsciiDigit(cell[0]))
        )
            return null;

        // R writes no cell above the row names.
        var lacksCorner = firstRow.Length == names.Length + 1 && names[0].Length > 0;
        var header = new Header(lacksCorner ? ["", .. names] : names);
        if (!lacksCorner && names[0] is [>= '0' and <= '9', ..])
            return null;

        // The names down the side may be in another letter case, unless case is all that tells two columns apart.
        var items = Array.ConvertAll(header.Names, ItemNames.Normalize);
        var caseMatters = items.Distinct(StringComparer.OrdinalIgnoreCase).Count() < items.Length;
        var columnOf = new Dictionary<string, int>(
            caseMatters ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
        );
        for (var column = 1; column < header.Width; column++)
        {
            if (!IsTotal(items[column]) && !columnOf.TryAdd(items[column], column))
                return null;
        }

        return columnOf.Count > 1 && !columnOf.ContainsKey("") && columnOf.ContainsKey(ItemNames.Normalize(firstRow[0]))
            ? new WinTableLayout(new Table(header, context, numbers, findMultiplier: false), columnOf)
            : null;
    }

    public override void Read(Row row)
    {
        Context.GroupedByResult("a win table");
        var name = ItemNames.Normalize(row[0].ToString());
        if (IsTotal(name))
            return;
        if (!_columnOf.TryGetValue(name, out var own))
            throw new BadRowException(
                $"the row {SafeText.Quote(name)} has no column of that name. Give the table the same names down its side as along its top."
            );
        if (!_rowsSeen.Add(own))
            throw new BadRowException($"{SafeText.Quote(name)} has a row already. Give each item one.");
        foreach (var column in _columnOf.Values)
            _wins[column] = column == own && IsBlank(row[column]) ? 0 : Table.CountOrZero(row, column);
        foreach (var column in _columnOf.Values)
            Context.Pair(_ids[own], _ids[column], _wins[column]);
    }

    public override void Finish()
    {
        if (_columnOf.Keys.Where(name => !_rowsSeen.Contains(_columnOf[name])).ToArray() is [_, ..] missing)
            throw new BadInputException(
                $"the table has no row for {SafeText.QuoteSome(missing)}. Give every item a row, if only of zeros."
            );
    }

    private static bool IsBlank(ReadOnlySpan<char> cell) => Numbers.IsMissing(cell) || cell is "x" or "X";

    private static bool IsTotal(string name) => Header.Key(name) is "total" or "totals" or "grandtotal" or "sum";
}
