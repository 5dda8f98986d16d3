using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>What the first rows show of one column. A claim about all its cells is false if it has none.</summary>
internal sealed class ColumnProfile
{
    private HashSet<string>? _distinct;
    private double[]? _numbers;

    public ColumnProfile(IReadOnlyList<Row> sample, int column)
    {
        foreach (var row in sample)
        {
            if (!Numbers.IsMissing(row[column]))
                Cells.Add(row[column].ToString());
        }
    }

    /// <summary>The cells that are not missing, in order.</summary>
    public List<string> Cells { get; } = [];

    public HashSet<string> Distinct => _distinct ??= [.. Cells];

    /// <summary>The cells as numbers, or none if any is something else.</summary>
    public double[] Values => _numbers ??= ParseAll();

    public bool IsNumeric => Values.Length > 0;

    public bool IsWhole => IsNumeric && Array.TrueForAll(Values, double.IsInteger);

    public bool IsFlags => Cells.Count > 0 && Distinct.All(cell => Numbers.Flag(cell) is not null);

    /// <summary>Whether nothing speaks against its holding yes and no.</summary>
    public bool MayBeFlags => Cells.Count == 0 || IsFlags;

    public bool IsUnique => Cells.Count > 0 && Distinct.Count == Cells.Count;

    /// <summary>Whether it counts up by one from row to row, as a row number does.</summary>
    public bool IsSequence => Values.Length > 1 && !Values.Where((value, i) => value != Values[0] + i).Any();

    public double MeanLength => Cells.Count == 0 ? 0 : (double)Cells.Sum(cell => (long)cell.Length) / Cells.Count;

    public bool HasLists => Cells.Exists(cell => cell[0] == Row.ListMark);

    private double[] ParseAll()
    {
        var values = new double[Cells.Count];
        for (var i = 0; i < values.Length; i++)
        {
            if (Numbers.Glance(Cells[i]) is not { } value)
                return [];
            values[i] = value;
        }

        return values;
    }
}
