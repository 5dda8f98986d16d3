using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>Leaves out the rows that a column such as valid or excluded says do not count.</summary>
internal static class ValidColumn
{
    private static readonly WordList Usual = new(
        "valid isvalid validvote validresponse validity include included "
            + "invalid isinvalid excluded exclude isexcluded deleted isdeleted void voided discarded"
    );

    private static readonly WordList KeepWords = new("valid passed approved verified counted");

    private static readonly WordList DropWords = new(
        "invalid isinvalid excluded isexcluded exclude deleted isdeleted void voided discarded spam flagged duplicate"
    );

    /// <summary>The column that the user named, or one with a usual name.</summary>
    public static int? Find(Table table)
    {
        if (table.Options.Columns.Valid is { } name)
            return name == ColumnChoices.None ? null : table.Header.Named(name);
        return table.Header.FindAll(Usual) is [var first, ..] ? first : null;
    }

    public static RowStep? Step(Layout layout)
    {
        var table = layout.Table;
        var isNamed = table.Options.Columns.Valid is not null;
        if (Find(table) is not { } column || Taken(layout).Contains(column))
        {
            if (!isNamed)
                WarnOfLikelyFlag(layout);
            return null;
        }

        // A user who filters by the column has said what to make of it.
        if (!isNamed && (!HoldsVerdicts(table, column) || table.AllAsked.Contains(column)))
            return null;
        table.Asked.Add(column);
        var dropsOnYes = DropsOnYes(table.Header, column);
        return row =>
        {
            var counts = Counts(row[column], dropsOnYes) ?? table.Flag(row, column);
            if (!counts)
                Skip(table, row, column, isNamed);
            return counts;
        };
    }

    /// <summary>A status beside a winner and a loser is read for ties, and may still mark rows as invalid.</summary>
    private static int[] Taken(Layout layout) => layout is WinnerLoserLayout ? layout.ItemColumns : layout.Columns;

    private static bool DropsOnYes(Header header, int column) => header.Words(column).Any(DropWords.Has);

    /// <summary>Whether a cell lets its row count; null if it says neither.</summary>
    private static bool? Counts(ReadOnlySpan<char> cell, bool dropsOnYes)
    {
        if (Numbers.IsMissing(cell) || cell.Equals("valid", StringComparison.OrdinalIgnoreCase))
            return true;
        if (cell.Equals("invalid", StringComparison.OrdinalIgnoreCase))
            return false;
        return Numbers.Flag(cell) ^ dropsOnYes;
    }

    private static bool HoldsVerdicts(Table table, int column) =>
        table.Sample.Column(column).Distinct.All(cell => Counts(cell, dropsOnYes: false) is not null);

    private static void Skip(Table table, Row row, int column, bool isNamed)
    {
        var context = table.Context;
        if (!isNamed && context.Tally.SkippedFor(SkipReason.Invalid) == 0)
        {
            context.Note(
                $"rows where {table.Header.Quote(column)} is {SafeText.Quote(row[column])} are left out.",
                $"To keep them, use {ReadSetting.ValidColumn.To(ColumnChoices.None)}."
            );
        }

        context.Skip(SkipReason.Invalid, 1);
    }

    /// <summary>
    /// A name such as spam or check_passed is too weak a sign to drop rows by, but too strong to pass by.
    /// </summary>
    private static void WarnOfLikelyFlag(Layout layout)
    {
        var table = layout.Table;
        var header = table.Header;
        bool IsLikely(int column) =>
            header.Keys[column] == "status"
                ? table.Sample.Column(column).Distinct.Contains("invalid", StringComparer.OrdinalIgnoreCase)
                : header.Words(column).Any(word => KeepWords.Has(word) || DropWords.Has(word));
        bool DropsSome(int column) => table.Sample.Any(row => Counts(row[column], DropsOnYes(header, column)) == false);
        var likely = header.Columns.Except(Taken(layout)).Except(table.AllAsked).Where(IsLikely);
        foreach (var column in likely.Where(column => HoldsVerdicts(table, column) && DropsSome(column)).Take(1))
        {
            table.Context.Warn(
                "likely flag",
                $"every row counts, though column {header.Quote(column)} may mark some that should not.",
                $"To leave those out, use {ReadSetting.ValidColumn.To(header.Spell(column))}.",
                $"If all count, {ReadSetting.ValidColumn.To(ColumnChoices.None)} says so."
            );
        }
    }
}
