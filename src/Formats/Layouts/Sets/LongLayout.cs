using System.Runtime.InteropServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>The columns of a layout that has one item a row.</summary>
/// <param name="Ids">Together they tell one set from another.</param>
/// <param name="Item">The item.</param>
/// <param name="Result">Its rank or score, or whether it was chosen.</param>
/// <param name="Available">Whether it was on offer.</param>
internal sealed record LongColumns(int[] Ids, int Item, int Result, int? Available);

/// <summary>
/// One item a row; rows with the same id make one choice or ranking. In a file they may come in any order.
/// In a live stream they must come together, and a set ends when another id arrives.
/// </summary>
internal abstract class LongLayout(Table table, LongColumns columns) : Layout(table)
{
    private const int Closed = -1;
    private const int NoRow = -1;
    private const int MostRememberedIds = 100_000;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _groupOf = SpanKeyed.New<int>();

    private readonly List<Group> _groups = [];
    private readonly List<LinkedRow> _rows = [];
    private readonly List<RankedItem> _members = [];
    private bool _isInterleaved;
    private long _sets;
    private long _singles;

    public LongColumns Long { get; } = columns;

    public override int[] Columns => Long.Available is { } available ? [.. Needed, available] : Needed;

    public override int[] ItemColumns => [Long.Item];

    public override int[] DecidingColumns => [Long.Result];

    public override int LeastWidth => Needed.Max() + 1;

    protected Setting[] SetSettings =>
        [ReadSetting.IdColumns.To(Header.Spell(Long.Ids)), ReadSetting.ItemColumn.To(Header.Spell(Long.Item))];

    private int[] Needed => [.. Long.Ids, Long.Item, Long.Result];

    public override void Read(Row row)
    {
        if (Long.Available is { } available && !Table.Flag(row, available))
            return;
        var id = Id(row);
        var count = Multiple(row);
        if (ReadValue(row) is not { } value)
            return;
        var member = new RankedItem(Table.Item(row, Long.Item), value);
        if (!_groupOf.TryGetValue(id, out var group))
            group = Open(id.ToString(), count);
        if (group == Closed)
        {
            throw new BadInputException(
                $"the id {Quote(id)} comes back after other ids. In a stream the rows of a set must come together.",
                "Sort by id, or give a file."
            );
        }

        if (count != _groups[group].Count)
        {
            const string complaint = "differs from the rows before it in the same set.";
            throw Table.Bad(
                row,
                Multiplier!.Column,
                complaint,
                "Make them equal.",
                $"To ignore the column, use {Multiplier.Off}."
            );
        }

        _isInterleaved |= group < _groups.Count - 1;
        _rows.Add(new LinkedRow(member, _groups[group].LastRow));
        _groups[group].LastRow = _rows.Count - 1;
    }

    public override void Finish()
    {
        CloseGroups();
        if (_sets > 1 && _singles == _sets)
        {
            throw new BadInputException(
                "every set has one item.",
                $"Name the columns that the rows of a set share with {ReadSetting.IdColumns}."
            );
        }
    }

    /// <summary>Closes only the sets that are known to be complete.</summary>
    public override void BreakOff()
    {
        if (_isInterleaved || _groups.Count == _rows.Count)
            return;
        _groups.RemoveAt(_groups.Count - 1);
        CloseGroups();
    }

    protected string Describe(string sets, string result) =>
        $"one item a row, {Header.Quote(Long.Item)}, in {sets} told apart by "
        + $"{string.Join(" and ", Long.Ids.Select(Header.Quote))}, {result} {Header.Quote(Long.Result)}"
        + (Long.Available is { } available ? $", on offer if {Header.Quote(available)}" : "");

    /// <summary>What the row says of its item, or null if the item took no part.</summary>
    protected abstract double? ReadValue(Row row);

    /// <summary>Passes on a set, whose members are in the order of their rows.</summary>
    protected abstract void Pass(Span<RankedItem> members, double count);

    private static string Quote(ReadOnlySpan<char> id) => SafeText.Quote(id.ToString().Replace(Row.ListMark, ','));

    private ReadOnlySpan<char> Id(Row row)
    {
        var id = ReadOnlySpan<char>.Empty;
        foreach (var column in Long.Ids)
        {
            if (row[column].IsEmpty)
                throw new BadRowException(
                    $"column {Header.Quote(column)} is empty.",
                    "Repeat the id in every row of its set."
                );
            id = id.IsEmpty ? row[column] : $"{id}{Row.ListMark}{row[column]}";
        }

        return id;
    }

    private int Open(string id, double count)
    {
        var values = Context.Save();
        if (!Context.Options.ReadsToEnd)
            CloseGroups();
        _groupOf.Dictionary.Add(id, _groups.Count);
        _groups.Add(new Group(id, count, values));
        return _groups.Count - 1;
    }

    private void CloseGroups()
    {
        var place = Context.Place;
        var closing = "";
        Context.Place = () => $"the set with id {Quote(closing)}";
        foreach (var group in _groups)
        {
            closing = group.Id;
            _groupOf.Dictionary[group.Id] = Closed;
            Close(group);
        }

        Context.Place = place;
        _groups.Clear();
        _rows.Clear();
        if (_groupOf.Dictionary.Count > MostRememberedIds)
            _groupOf.Dictionary.Clear();
    }

    private void Close(Group group)
    {
        _members.Clear();
        for (var row = group.LastRow; row != NoRow; row = _rows[row].Previous)
            _members.Add(_rows[row].Member);
        _members.Reverse();
        _sets++;
        _singles += _members.Count == 1 ? 1 : 0;
        Context.Restore(group.Values);
        try
        {
            Pass(CollectionsMarshal.AsSpan(_members), group.Count);
        }
        catch (BadRowException error)
        {
            Context.Reject(error);
        }
    }

    /// <summary>A set that is still open. Its optional columns are those of its first row.</summary>
    private sealed record Group(string Id, double Count, RowValues.Saved? Values)
    {
        public int LastRow { get; set; } = NoRow;
    }

    private readonly record struct LinkedRow(RankedItem Member, int Previous);
}
