using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages;

/// <summary>Reads which games were on neutral ground.</summary>
/// <param name="name">The column; null for one called neutral, if there is one.</param>
/// <param name="setting">The setting that names it.</param>
internal sealed class NeutralColumn(string? name, Setting setting) : IRowStage
{
    public bool NeedsColumns => name is not null;

    /// <summary>Takes a cell that is neither yes nor no for no, where nobody has yet asked for an advantage.</summary>
    public bool IsLenient { get; init; }

    public RowStep? Bind(Table table)
    {
        var values = table.Context.Values;
        values.IsNeutral = false;
        var found = name is null
            ? table.Optional("neutral", "isneutral", "neutralsite", "neutralvenue")
            : table.Require(name, setting);
        if (found is not { } column)
            return null;
        return row =>
        {
            if (row[column] is "neutral" or "Neutral")
                values.IsNeutral = true;
            else
                values.IsNeutral = IsLenient ? Numbers.Flag(row[column]) == true : table.Flag(row, column);
            return true;
        };
    }
}

/// <summary>Reads who made each comparison. An empty cell gives <see cref="RowValues.NoLabel"/>.</summary>
internal sealed class VoterColumn(string name, Setting setting) : IRowStage
{
    public RowStep Bind(Table table)
    {
        var values = table.Context.Values;
        var column = table.Require(name, setting);
        return row =>
        {
            var cell = row[column];
            values.Voter = cell.IsEmpty ? RowValues.NoLabel : values.Voters.GetOrAdd(cell);
            return true;
        };
    }
}

/// <summary>Reads each row's category. An empty cell gives <see cref="RowValues.NoLabel"/>.</summary>
internal sealed class CategoryColumn(string name, Setting setting) : IRowStage
{
    public RowStep Bind(Table table)
    {
        var values = table.Context.Values;
        var column = table.Require(name, setting);
        return row =>
        {
            var cell = row[column];
            values.Category = cell.IsEmpty ? RowValues.NoLabel : values.Categories.GetOrAdd(cell);
            return true;
        };
    }
}

/// <summary>
/// Reads <see cref="RowValues.Features"/>. A missing value gives NaN, and true and false give 1 and 0.
/// </summary>
/// <param name="names">For each feature, the first side's column and then the second's.</param>
/// <param name="setting">The setting that names them.</param>
internal sealed class FeatureColumns(IReadOnlyList<string> names, Setting setting) : IRowStage
{
    /// <summary>Takes a row with a missing value for a bad one, so that the error names its place.</summary>
    public bool IsRequired { get; init; }

    public RowStep Bind(Table table)
    {
        var features = table.Context.Values.Features;
        int[] columns = [.. names.Select(name => table.Require(name, setting))];
        return row =>
        {
            for (var i = 0; i < columns.Length; i++)
                features[i] = Read(table, row, columns[i]);
            return true;
        };
    }

    private double Read(Table table, Row row, int column)
    {
        var cell = row[column];
        if (table.Numbers.TryParse(cell, out var number))
            return number;
        if (Numbers.IsMissing(cell) && IsRequired)
            throw table.Bad(row, column, "leaves the feature missing. Give it a value for both sides of every row.");
        if (Numbers.IsMissing(cell))
            return double.NaN;
        var flag = Numbers.Flag(cell) ?? throw table.Bad(row, column, "is not a number. Write one in digits.");
        return flag ? 1 : 0;
    }
}
