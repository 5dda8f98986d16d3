using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>Tells rows of data from other lines, and refuses those that do not fit a layout.</summary>
internal sealed class RowShape(Layout layout, RowCursor cursor)
{
    private readonly Header _header = layout.Table.Header;
    private readonly int _leastWidth = layout.LeastWidth;
    private readonly bool _hasNamedCells = cursor.HasNamedCells;
    private readonly int[]? _filled = cursor.MayHaveNotes ? layout.Columns : null;

    /// <summary>Whether a row is neither blank, nor a comment, nor the header again.</summary>
    public static bool IsData(Row row, Header header)
    {
        var start = row[0];
        if (start.IsEmpty ? row.IsBlankFrom(1) : start[0] == '#' && row.Width == 1)
            return false;

        // Files that were joined repeat their header, and "winner" must not become an item.
        var startsAlike = start.TrimStart('\uFEFF').Equals(header.Names[0], StringComparison.OrdinalIgnoreCase);
        return !startsAlike || !RepeatsRest(row, header);
    }

    public bool IsData(Row row) => IsData(row, _header) && (_filled is null || HasAny(row, _filled));

    public void Check(Row row)
    {
        if (_hasNamedCells)
            return;
        if (row.Width < _leastWidth)
            throw Misfit(row, "Complete the row, or delete it.");
        if (row.Width > _header.Width && !row.IsBlankFrom(_header.Width))
            throw Misfit(
                row,
                "Put quotes around a name that holds the separator, or give the extra column a name in the header."
            );
    }

    private static bool HasAny(Row row, int[] columns)
    {
        foreach (var column in columns)
        {
            if (!row[column].IsEmpty)
                return true;
        }

        return false;
    }

    private static bool RepeatsRest(Row row, Header header)
    {
        for (var column = 1; column < header.Width; column++)
        {
            if (!row[column].Equals(header.Names[column], StringComparison.OrdinalIgnoreCase))
                return false;
        }

        return header.Width > 1;
    }

    private BadRowException Misfit(Row row, string remedy)
    {
        var cells = SafeText.Quote(string.Join(", ", row.ToArray()));
        return new BadRowException(
            $"the row {cells} has {SafeText.Counted(row.Width, "cell")}, and the header has {_header.Width}.",
            remedy
        );
    }
}
