using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>How a row gives its winner and the others.</summary>
internal enum SetForm
{
    /// <summary>The others are only the losers.</summary>
    Losers,

    /// <summary>The others are the whole set, and the winner is one of their names.</summary>
    WholeSet,

    /// <summary>The others are the whole set, and the winner is one of their columns, as in 2, B or option_2.</summary>
    ByColumn,
}

/// <summary>A winner and the others on offer, which are listed in one cell or spread over several.</summary>
/// <param name="table">The header and the means to read cells.</param>
/// <param name="winner">The winner's column.</param>
/// <param name="others">One column of lists, or several of names.</param>
/// <param name="form">What the others are.</param>
internal sealed class SetLayout(Table table, int winner, int[] others, SetForm form) : Layout(table)
{
    private static readonly WordList Worst = new("worst least");

    private readonly ItemLists _lists = new(table, others, commasSeparate: form != SetForm.Losers);
    private readonly List<int> _members = [];

    public override string Description =>
        form switch
        {
            SetForm.Losers => $"{Header.Quote(winner)} chosen over {Header.QuoteSome(others, 4)}",
            SetForm.WholeSet => $"{Header.Quote(winner)} chosen from {Header.QuoteSome(others, 4)}",
            _ => $"{Header.Quote(winner)} says which was chosen of {Header.QuoteSome(others, 4)}",
        };

    public override int[] Columns => [winner, .. others];

    public override int[] ItemColumns => form == SetForm.ByColumn ? others : Columns;

    public override int[] DecidingColumns => form == SetForm.Losers ? Columns : [winner];

    public override int LeastWidth => Math.Max(winner, others[0]) + 1;

    public override Setting[] Settings =>
        [ReadSetting.WinnerColumn.To(Header.Spell(winner)), ReadSetting.ItemColumns.To(Header.Spell(others))];

    public override void Start()
    {
        // Picking the worst is no choice in proportion to strength, so the model has no use for it.
        foreach (var worst in Header.Columns.Except(Columns).Where(column => Header.Words(column).Any(Worst.Has)))
            Context.Note($"only the best of each set counts, and {Header.Quote(worst)} is not used");
    }

    public override void Read(Row row)
    {
        var count = Multiple(row);
        if (Table.Options.MeansMissing(row[winner]))
        {
            Context.Skip(SkipReason.MissingName, count);
            return;
        }

        _members.Clear();
        _members.Add(Table.Item(row, form == SetForm.ByColumn ? ChosenColumn(row) : winner));
        _lists.AddTo(_members, row);
        if (form != SetForm.Losers)
        {
            var listed = _members.IndexOf(_members[0], 1);
            if (listed < 0)
                throw Table.Bad(
                    row,
                    winner,
                    "is not in the row's set.",
                    "List the whole set, with | between its items."
                );
            _members.RemoveAt(listed);
        }

        Context.Choice(CollectionsMarshal.AsSpan(_members), count);
    }

    /// <summary>The column whose name is the cell, or has the cell as its number or letter.</summary>
    private int ChosenColumn(Row row)
    {
        var key = Numbers.Glance(row[winner]) is { } number ? $"{number}" : Header.Key(row[winner]);
        var index = Table.Options.Outcomes is { } spellings
            ? spellings.ToList().IndexOf(row[winner].ToString())
            : Array.FindIndex(others, column => Header.Keys[column] == key || Header.Words(column).Contains(key));
        if (index >= 0 && index < others.Length)
            return others[index];
        var fromZero = ReadSetting.Outcomes.To(string.Join(',', Enumerable.Range(0, others.Length)));
        if (key == "0")
            throw new BadInputException(
                "a choice is 0, and no column has that number.",
                $"If they count from 0, use {fromZero}."
            );
        throw Table.Bad(row, winner, $"is none of {Header.QuoteSome(others, 4)}.", "Correct it.");
    }
}
