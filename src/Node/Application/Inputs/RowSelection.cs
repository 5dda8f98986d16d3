using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Formats.Stages.Dates;
using DistributedSampler.Formats.Stages.Filters;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Inputs;

/// <summary>Which rows of the inputs to keep, and under which names.</summary>
internal sealed record RowSelection
{
    public static OptionTable<RowSelection> Table { get; } =
        new OptionTable<RowSelection>(new())
            .Text(
                SliceSetting.Where,
                "COLUMN=VALUE",
                "Keep only rows with this value, or with != those without. Repeat it for more values or columns.",
                (rows, text) => rows with { Conditions = [.. rows.Conditions, Condition.Parse(text)] }
            )
            .Repeating()
            .Text(SliceSetting.Since, "DATE", "Keep only rows from this day, month or year on.", (rows, date) =>
                rows with
                {
                    Dates = rows.Dates with { Since = date, NeededBy = SliceSetting.Since },
                }
            )
            .Text(
                SliceSetting.Until,
                "DATE",
                "Keep only rows up to the end of this day, month or year.",
                (rows, date) => rows with { Dates = rows.Dates with { Until = date, NeededBy = SliceSetting.Until } }
            )
            .Text(
                SliceSetting.DateColumn,
                "NAME",
                "The column of dates. It is usually found from the header.",
                (rows, name) => rows with { Dates = rows.Dates with { Column = name } }
            )
            .Word<DateOrder>(
                SliceSetting.DateOrder,
                "The order of day, month and year, where dates such as 01/02/2024 leave it open.",
                (rows, order) => rows with { Dates = rows.Dates with { Order = order } }
            )
            .Text(
                SliceSetting.Aliases,
                "FILE",
                "Merge spellings of a name. Each line of the file has a spelling, a comma and the name.",
                (rows, path) => rows with { AliasFile = path }
            )
            .Local();

    public Condition[] Conditions { get; init; } = [];

    public DateOptions Dates { get; init; } = new();

    public string? AliasFile { get; init; }

    /// <summary>A setting that leaves rows out; null if all are kept.</summary>
    public Setting? Filter => Conditions.Length > 0 ? SliceSetting.Where : Dates.NeededBy;

    /// <summary>The dates come last, so that a row that is left out anyway need not have one.</summary>
    public IEnumerable<IRowStage> Stages()
    {
        foreach (var filter in ColumnFilter.Of(Conditions))
            yield return filter;
        if (Dates.NeededBy is not null)
            yield return new DateStage(Dates);
    }
}
