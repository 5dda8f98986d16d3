using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats.Layouts.WinTables;

/// <summary>Finds the column that a row's label names.</summary>
internal sealed class ColumnIndex
{
    private readonly Header _header;
    private readonly Dictionary<string, int> _columnOf;

    private ColumnIndex(Header header, Dictionary<string, int> columnOf)
    {
        _header = header;
        _columnOf = columnOf;
    }

    /// <summary>Null if two of the columns have the same name.</summary>
    public static ColumnIndex? Of(Header header, int[] columns)
    {
        // The names down the side may be in another letter case, unless case is all that tells two columns apart.
        var names = Array.ConvertAll(columns, column => ItemNames.Normalize(header.Names[column]));
        var caseMatters = names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Length;
        var columnOf = new Dictionary<string, int>(
            caseMatters ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
        );
        var areDistinct = names.Index().All(name => columnOf.TryAdd(name.Item, columns[name.Index]));
        return areDistinct ? new ColumnIndex(header, columnOf) : null;
    }

    /// <summary>
    /// The column of this name, or of the name that R would make of it, with dots for spaces and X before a digit.
    /// </summary>
    public int? Find(string label)
    {
        if (_columnOf.TryGetValue(label, out var column))
            return column;
        var key = Header.Key(label);
        var found = _header.First(key is [>= '0' and <= '9', ..] ? "x" + key : key);
        var isItem = found is { } similar && !_header.IsRepeated(similar) && _columnOf.ContainsValue(similar);
        return isItem ? found : null;
    }
}
