using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Checks;
using DistributedSampler.Formats.Layouts.Pairs;

namespace DistributedSampler.Formats.Bulk;

/// <summary>A reading of pairs in which neither the stages nor the checks go by earlier rows.</summary>
internal sealed class RepeatableRows
{
    /// <summary>The layout, and those that it is checked against.</summary>
    private readonly PairLayout[] _readings;

    /// <param name="layout">The reading, once it has been started.</param>
    /// <param name="checks">What each row is held against.</param>
    /// <param name="hasStages">Whether any stage sees the rows.</param>
    public RepeatableRows(PairLayout layout, RowChecks checks, bool hasStages)
    {
        _readings = [layout, .. checks.Witnesses];
        Layout = layout;
        SetsValues = hasStages || layout.Multiplier is not null;

        var parts = _readings.SelectMany(reading => reading.KeyParts).ToList();
        foreach (var column in layout.Table.Asked.Concat(checks.Watched))
            parts.Add(KeyPart.Text(column));
        if (layout.Multiplier is { } multiplier)
            parts.Add(KeyPart.Text(multiplier.Column));
        Parts = [.. parts.Distinct()];
    }

    public PairLayout Layout { get; }

    /// <summary>All that the layout, the stages and the checks look at, but for the cell steps.</summary>
    public KeyPart[] Parts { get; }

    /// <summary>Whether a row may set <see cref="ReadContext.Values"/>.</summary>
    public bool SetsValues { get; }

    /// <summary>Whether every row with the key of this one, which has just been read, would be read as it was.</summary>
    public bool StandsForItsKey(Row row) => Array.TrueForAll(_readings, reading => reading.StandsForItsKey(row));

    public bool IsOnlyAName(string cell) => Array.TrueForAll(_readings, reading => reading.IsOnlyAName(cell));

    /// <summary>The item of a name that has been met, unless such a name may make its row a special case.</summary>
    public int? ItemOf(ReadOnlySpan<char> name)
    {
        var table = Layout.Table;
        if (name is [] or [Row.ListMark, ..] || table.Options.MeansMissing(name))
            return null;

        // The row may be the header again.
        var heading = table.Header.Names[Layout.Sides.First];
        var isHeading = name.TrimStart('\uFEFF')
            .Equals(heading.TrimStart('\uFEFF'), StringComparison.OrdinalIgnoreCase);
        return isHeading ? null : table.Context.Names.Find(name);
    }
}
