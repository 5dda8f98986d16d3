using System.Runtime.InteropServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Choices, where the result is yes or no in each row, or the chosen item's name in all of them.</summary>
internal sealed class LongChoiceLayout(Table table, LongColumns columns) : LongLayout(table, columns)
{
    private static readonly WordList Wins = new("w win won winner best most");
    private static readonly WordList Losses = new("l loss lose lost loser worst least -1");
    private static readonly WordList Draws = new("d draw tie 0.5");

    private readonly List<int> _items = [];
    private bool? _usesNames;
    private bool _sawWorst;

    [Flags]
    private enum Mark
    {
        No = 0,
        Yes = 1,
        Draw = 2,
        Unknown = 4,

        /// <summary>The cell holds the item's own name.</summary>
        Named = 8,
    }

    public override string Description => Describe("choices", "chosen by");

    public override Setting[] Settings => [.. SetSettings, ReadSetting.ChoiceColumn.To(Header.Spell(Long.Result))];

    protected override double? ReadValue(Row row)
    {
        var cell = row[Long.Result];
        var isNamed = cell.Equals(row[Long.Item], StringComparison.OrdinalIgnoreCase);
        return (int)(MarkOf(cell) | (isNamed ? Mark.Named : Mark.No));
    }

    protected override void Pass(Span<RankedItem> members, double count)
    {
        if (members.Length == 1)
        {
            Context.Skip(SkipReason.SingleItem, count);
            return;
        }

        if (members.Length == 2 && Count(members, Mark.Draw) == 2 && Count(members, Mark.Named) == 0)
        {
            Context.Game(members[0].Item, members[1].Item, Game.Tie, count);
            return;
        }

        var chosen = FindChosenMark(members);
        _items.Clear();
        foreach (var member in members)
            _items.Insert(Has(member, chosen) ? 0 : _items.Count, member.Item);
        Context.Choice(CollectionsMarshal.AsSpan(_items), count);
    }

    private static bool Has(RankedItem member, Mark mark) => ((Mark)member.Value & mark) != 0;

    private static int Count(Span<RankedItem> members, Mark mark)
    {
        var count = 0;
        foreach (var member in members)
            count += Has(member, mark) ? 1 : 0;
        return count;
    }

    private Mark MarkOf(ReadOnlySpan<char> cell)
    {
        if (Numbers.Flag(cell) is { } flag)
            return flag ? Mark.Yes : Mark.No;
        if (Wins.Matches(cell))
            return Mark.Yes;
        if (!Losses.Matches(cell))
            return Draws.Matches(cell) ? Mark.Draw : Mark.Unknown;
        if (!_sawWorst && cell is "-1" or "worst" or "least")
        {
            _sawWorst = true;
            Context.Note($"only the best of each set counts, and {SafeText.Quote(cell)} is read as not chosen");
        }

        return Mark.No;
    }

    /// <summary>The mark that exactly one member has.</summary>
    private Mark FindChosenMark(Span<RankedItem> members)
    {
        var areFlags = Count(members, Mark.Unknown | Mark.Draw) == 0;

        // A name repeated down a set never looks like exactly one yes, so the first sound set tells the two apart.
        if (_usesNames is null && areFlags && Count(members, Mark.Yes) == 1)
            _usesNames = false;
        if (_usesNames is null && Count(members, Mark.Named) == 1)
            _usesNames = true;
        var column = Header.Quote(Long.Result);
        if (_usesNames != true && !areFlags)
        {
            throw new BadRowException(
                $"column {column} holds something other than yes or no.",
                "Write 1 for the chosen item and 0 for the others."
            );
        }

        var mark = _usesNames == true ? Mark.Named : Mark.Yes;
        var chosen = Count(members, mark);
        if (chosen == 1)
            return mark;
        throw new BadRowException(
            $"{chosen} of its {members.Length} items are chosen.",
            $"Mark exactly one in column {column}.",
            $"Or name the columns that tell sets apart with {ReadSetting.IdColumns}."
        );
    }
}
