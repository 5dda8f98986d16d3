using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>Warns of rows that count as they stand, though another of their columns says that they may not.</summary>
internal static class DoubtfulRows
{
    private static readonly WordList SwapWords = new("swapped swap flipped flip reversed");
    private static readonly WordList RowIds = new("id voteid rowid uuid battleid comparisonid gameid matchid");

    private static readonly WordList Unfinished = new(
        "rejected cancelled canceled abandoned postponed scheduled notstarted upcoming suspended void voided annulled "
            + "inprogress inplay live error failed"
    );

    /// <summary>A column that tells whether a game was played out or an answer accepted, and that nothing else reads.</summary>
    public static int? FindStatus(PairLayout layout)
    {
        var header = layout.Table.Header;
        foreach (var column in Unused(layout))
        {
            if (header.Words(column) is [.., "status"])
                return column;
        }

        return null;
    }

    /// <summary>Every row is looked at, since fixtures that are still to be played come last.</summary>
    public static RowStep WatchStatus(PairLayout layout, int column)
    {
        const int MostStatuses = 100;
        var seen = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        var table = layout.Table;
        return row =>
        {
            var isKnown = seen.Contains(row[column]) || seen.Set.Count >= MostStatuses;
            if (isKnown || layout.ShareOf(row) is not >= 0)
                return true;
            seen.Add(row[column]);
            if (Unfinished.Has(Header.Key(row[column])))
                WarnOfStatus(table, column, row[column].ToString());
            return true;
        };
    }

    public static void WarnOfSwaps(PairLayout layout)
    {
        var table = layout.Table;
        foreach (var column in layout is OutcomeLayout ? Unused(layout) : [])
        {
            if (!table.Header.Words(column).Any(SwapWords.Has))
                continue;
            if (table.Sample.Column(column) is not { IsFlags: true, Distinct.Count: > 1 } || NamesWinners(layout))
                continue;
            table.Context.WarnOnce(
                "swapped",
                $"the outcome is read against the columns' order, whatever {table.Header.Quote(column)} says.",
                "If it tells the order in which the two were shown, put the items in that order first."
            );
        }
    }

    /// <summary>Exports that overlap give a row twice, id and all. An id that different rows share is not a row's own.</summary>
    public static void WarnOfCopies(PairLayout layout)
    {
        var table = layout.Table;
        if (table.Header.FindAll(RowIds) is not [var id, ..] || layout.Columns.Contains(id))
            return;
        var ids = table.Sample.Column(id);
        if (ids.IsUnique || ids.Cells.Count < table.Sample.Count || 2 * ids.Distinct.Count < ids.Cells.Count)
            return;
        int[] compared = [.. table.Header.Columns.Where(column => !table.Sample.IsBulky(column))];
        var different = table.Sample.Select(row => Sample.Join(row, compared)).Distinct().Count();
        if (different != ids.Distinct.Count)
            return;

        var twice = ids.Cells.CountBy(cell => cell).First(cell => cell.Value > 1).Key;
        table.Context.WarnOnce(
            "copies",
            $"some rows come twice, {table.Header.Quote(id)} and all, such as {SafeText.Quote(twice)}. Each copy counts.",
            "If they are one comparison, delete the copies: they make intervals too narrow, and bias draws."
        );
    }

    private static int[] Unused(PairLayout layout) =>
        Array.FindAll([.. layout.Table.Header.Columns], column =>
            !layout.Columns.Contains(column) && !layout.Table.AllAsked.Contains(column)
        );

    /// <summary>A winner's name means the same in either order.</summary>
    private static bool NamesWinners(PairLayout layout) =>
        layout.Table.Sample.Any(row => row[layout.ResultColumns[0]].SequenceEqual(row[layout.Sides.First]));

    private static void WarnOfStatus(Table table, int column, string status) =>
        table.Context.Warn(
            "status",
            $"rows where {table.Header.Quote(column)} is {SafeText.Quote(status)} count like any other.",
            $"To leave them out, use {SliceSetting.Where.To($"{table.Header.Spell(column)}!={status}")}."
        );
}
