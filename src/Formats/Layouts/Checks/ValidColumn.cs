using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>Leaves out the rows that a column such as valid or excluded says do not count.</summary>
internal static class ValidColumn
{
    private static readonly WordList Keeps = new("valid isvalid validvote validresponse include included");
    private static readonly WordList Drops = new(
        "invalid isinvalid excluded exclude isexcluded deleted isdeleted void voided discarded"
    );

    /// <summary>The column that the user named, or one with a usual name.</summary>
    public static int? Find(Table table)
    {
        if (table.Options.Columns.Valid is { } name)
            return name == ColumnChoices.None ? null : table.Header.Named(name);
        return table.Header.FindAll(Keeps).Concat(table.Header.FindAll(Drops)).Cast<int?>().FirstOrDefault();
    }

    public static RowStep? Step(Layout layout)
    {
        var table = layout.Table;
        if (Find(table) is not { } column || layout.Columns.Contains(column))
            return null;

        // A user who filters by the column has said what to make of it.
        var mayBeFlags = table.Sample.Column(column).MayBeFlags;
        if (table.Options.Columns.Valid is null && (!mayBeFlags || table.Asked.Contains(column)))
            return null;
        table.Asked.Add(column);
        var dropsOn = Drops.Has(table.Header.Keys[column]);
        return row =>
        {
            if (Numbers.IsMissing(row[column]) || table.Flag(row, column) != dropsOn)
                return true;
            if (table.Context.Tally.SkippedFor(SkipReason.Invalid) == 0 && table.Options.Columns.Valid is null)
            {
                table.Context.Note(
                    $"rows where {table.Header.Quote(column)} is {(dropsOn ? "true" : "false")} are left out.",
                    $"To keep them, use {ReadSetting.ValidColumn.To(ColumnChoices.None)}."
                );
            }

            table.Context.Skip(SkipReason.Invalid, 1);
            return false;
        };
    }
}
