using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts.Choosing;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Layouts.Sets;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>
/// Holds a reading against the columns that it does not use: at once on the first rows, and then on each.
/// </summary>
internal sealed class RowChecks
{
    private static readonly WordList SetNouns = new("item option alt alternative candidate");

    public RowChecks(Layout layout, Choice choice)
    {
        WarnOfTwinColumns(layout.Table);
        if (ValidColumn.Step(layout) is { } valid)
            Steps.Add(valid);
        if (layout.Table.Options.Missing.Count > 0 && layout is PairLayout or LongChoiceLayout)
            Steps.Add(SkipMissingNames(layout));
        if (layout is not PairLayout pairs)
            return;
        WarnOfSharedNames(pairs);
        WarnOfWiderSets(pairs);
        DoubtfulRows.WarnOfSwaps(pairs);
        DoubtfulRows.WarnOfCopies(pairs);
        if (DoubtfulRows.FindStatus(pairs) is { } status)
        {
            Steps.Add(DoubtfulRows.WatchStatus(pairs, status));
            Watched.Add(status);
        }

        if (MirroredRows.Step(pairs, choice.Winner) is { } mirror)
        {
            Steps.Add(mirror);
            AreRepeatable = false;
        }

        foreach (var other in choice.Others)
        {
            if (pairs.AsWitness(other.Layout) is not { } witness)
                continue;
            Steps.Add(new Contradictions(pairs, witness, LayoutChooser.IsRival(choice, other)).Check);
            Witnesses.Add(witness);
        }
    }

    /// <summary>What each row goes through. Most tables need nothing.</summary>
    public List<RowStep> Steps { get; } = [];

    /// <summary>The readings that the steps hold each row against.</summary>
    public List<PairLayout> Witnesses { get; } = [];

    /// <summary>Columns that the steps look at, though they play no part in the reading.</summary>
    public List<int> Watched { get; } = [];

    /// <summary>Whether the steps go only by the names, the two lists above and <see cref="Table.Asked"/>.</summary>
    public bool AreRepeatable { get; } = true;

    private static RowStep SkipMissingNames(Layout layout)
    {
        var columns = layout.ItemColumns;
        var context = layout.Table.Context;
        return row =>
        {
            if (!Array.Exists(columns, column => context.Options.MeansMissing(row[column])))
                return true;
            context.Skip(SkipReason.MissingName, 1);
            return false;
        };
    }

    private static void WarnOfTwinColumns(Table table)
    {
        var header = table.Header;
        bool IsTwin(string name) => header.Names.Count(other => other == name) > 1 && !header.IsPosition(name);
        foreach (var name in table.Options.Columns.All.Where(IsTwin))
        {
            table.Context.Warn(
                "twins",
                $"two columns are called {SafeText.Quote(name)}, and the first is read.",
                $"For the other, give its position, {Array.LastIndexOf(header.Names, name) + 1}."
            );
        }
    }

    /// <summary>Names are preferred to ids, which makes one item of two that share a name.</summary>
    private static void WarnOfSharedNames(PairLayout layout)
    {
        var table = layout.Table;
        var header = table.Header;
        var sides = layout.Sides;
        if (sides.Marks == Marks.None)
            return;
        if (ColumnPair.FindAll(header, [sides.Marks]).Find(pair => pair.Stem == sides.IdStem) is not { } ids)
            return;
        var links = ItemPairs.Links(table, sides, ids).Where(link => link.Name.Length > 0 && link.Id.Length > 0);
        var idsOfName = links.ToLookup(link => link.Name, link => link.Id);
        var shared = idsOfName.Where(name => name.Count() > 1).ToList();

        // If most names have several ids, those are the ids of something else, such as answers.
        if (shared.Count == 0 || 2 * shared.Count > idsOfName.Count)
            return;
        Setting[] byIds =
            layout is WinnerLoserLayout
                ? new WinnerLoserLayout(table, ids, null, []).Settings
                : [ReadSetting.SideColumns.To(header.Spell(ids.Both))];
        table.Context.Warn(
            "shared name",
            $"{SafeText.Quote(shared[0].Key)} is read as one item, "
                + $"though it has the ids {SafeText.QuoteSome([.. shared[0]], 3)}.",
            $"To keep them apart, use {ReadSetting.Together(byIds)}."
        );
    }

    /// <summary>A best and a worst make a poor pair: the worst was picked for losing, and the rest are lost.</summary>
    private static void WarnOfWiderSets(PairLayout layout)
    {
        var table = layout.Table;
        if (layout is not WinnerLoserLayout || table.Sample.Count == 0)
            return;
        var winner = layout.Sides.First;
        bool HoldWinner(int[] columns) =>
            table.Sample.All(row => columns.Any(column => row[column].SequenceEqual(row[winner])));
        var groups = NumberedColumns.FindAll(table.Header).Where(group => group.Mentions(SetNouns));
        var set = groups
            .Select(group => group.Columns)
            .FirstOrDefault(columns => columns.Length > 2 && HoldWinner(columns));
        if (set is null)
            return;
        var whole = new SetLayout(table, winner, set, SetForm.WholeSet);
        table.Context.Warn(
            "wider set",
            $"each row is read as one pair, though its winner is one of {table.Header.QuoteSome(set, 4)}.",
            $"To read the whole set, use {ReadSetting.Together(whole.Settings)} instead."
        );
    }
}
