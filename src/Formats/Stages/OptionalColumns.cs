using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages;

/// <summary>Reads which games were on neutral ground.</summary>
/// <param name="name">The column; null for one called neutral, if there is one.</param>
/// <param name="setting">The setting that names it.</param>
internal sealed class NeutralColumn(string? name, Setting setting) : IRowStage
{
    public bool IsRepeatable => true;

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
    public bool IsRepeatable => true;

    public RowStep Bind(Table table)
    {
        var values = table.Context.Values;
        var column = table.Named(name, setting);
        table.CellSteps.Add(new VoterCells(column, values));
        return row =>
        {
            values.Voter = values.Voters.OfCell(row[column]);
            return true;
        };
    }
}

/// <summary>Reads each row's category. An empty cell gives <see cref="RowValues.NoLabel"/>.</summary>
internal sealed class CategoryColumn(string name, Setting setting) : IRowStage
{
    public bool IsRepeatable => true;

    public RowStep Bind(Table table)
    {
        var values = table.Context.Values;
        var column = table.Require(name, setting);
        return row =>
        {
            values.Category = values.Categories.OfCell(row[column]);
            return true;
        };
    }
}
