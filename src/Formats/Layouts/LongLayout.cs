using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>
/// One item a row; rows with the same id make one choice or ranking. In a file they may come in any order.
/// In a live stream they must come together, and a set ends when another id arrives.
/// </summary>
internal abstract class LongLayout(Table table, LongColumns columns, string what, string result)
    : Layout(
        table,
        $"one item a row, {table.Header.Quote(columns.Item)}, in {what} told apart by {string.Join(" and ", columns.Ids.Select(table.Header.Quote))}, {result} {table.Header.Quote(columns.Result)}"
            + (columns.Available is { } available ? $", on offer if {table.Header.Quote(available)}" : ""),
        [.. columns.Ids, columns.Item, columns.Result]
    )
{
    private const int Closed = -1;
    private const int MostRememberedIds = 100_000;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _groupOf = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<(string Id, double Count, int Last)> _groups = [];
    private readonly List<(Member Member, int Previous)> _rows = [];
    private readonly List<Member> _members = [];
    private long _sets;
    private long _singles;

    protected LongColumns Columns { get; } = columns;

    protected List<int> Items { get; } = [];

    public override void Read(Row row)
    {
        if (Columns.Available is { } available && !Table.Flag(row, available))
            return;
        var id = Id(row);
        var count = Table.Multiple(row);
        var member = ReadMember(row);
        if (!_groupOf.TryGetValue(id, out var group))
            group = Open(id.ToString(), count);
        else if (group == Closed)
            throw new BadInputException(
                $"the id {Quote(id)} comes back after other ids. In a stream the rows of a set must come together: sort by id, or give a file."
            );
        else if (count != _groups[group].Count)
            throw Table.Bad(
                row,
                Table.Multiplier!.Value,
                "differs from the rows before it in the same set. Make them equal, or ignore the column with --weight-column none."
            );

        _rows.Add((member, _groups[group].Last));
        CollectionsMarshal.AsSpan(_groups)[group].Last = _rows.Count - 1;
    }

    public override void Finish()
    {
        CloseGroups();
        if (_sets > 1 && _singles == _sets)
            throw new BadInputException(
                "every set has one item. Name the columns that the rows of a set share with --id-columns."
            );
    }

    protected abstract Member ReadMember(Row row);

    /// <summary>Passes on a set of two or more members, which are in the order of their rows.</summary>
    protected abstract void Pass(Span<Member> members, double count);

    private static string Quote(ReadOnlySpan<char> id) => SafeText.Quote(id.ToString().Replace(Row.ListMark, ','));

    private ReadOnlySpan<char> Id(Row row)
    {
        var id = ReadOnlySpan<char>.Empty;
        foreach (var column in Columns.Ids)
        {
            if (row[column].IsEmpty)
                throw new BadRowException(
                    $"column {Table.Header.Quote(column)} is empty. Repeat the id in every row of its set."
                );
            id = id.IsEmpty ? row[column] : $"{id}{Row.ListMark}{row[column]}";
        }

        return id;
    }

    private int Open(string id, double count)
    {
        if (!Context.Options.ReadsToEnd)
            CloseGroups();
        _groupOf.Dictionary.Add(id, _groups.Count);
        _groups.Add((id, count, -1));
        return _groups.Count - 1;
    }

    private void CloseGroups()
    {
        var (place, closing) = (Context.Place, "");
        Context.Place = () => $"the set with id {Quote(closing)}";
        foreach (var (id, count, last) in _groups)
        {
            _groupOf.Dictionary[closing = id] = Closed;
            Close(last, count);
        }

        Context.Place = place;
        _groups.Clear();
        _rows.Clear();
        if (_groupOf.Dictionary.Count > MostRememberedIds)
            _groupOf.Dictionary.Clear();
    }

    private void Close(int last, double count)
    {
        _members.Clear();
        Items.Clear();
        for (var row = last; row >= 0; row = _rows[row].Previous)
            _members.Add(_rows[row].Member);
        _members.Reverse();
        _sets++;
        try
        {
            if (_members.Count > 1)
            {
                Pass(CollectionsMarshal.AsSpan(_members), count);
                return;
            }

            _singles++;
            Context.Skip(SkipReason.SingleItem, count);
        }
        catch (BadRowException error)
        {
            Context.Reject(error);
        }
    }

    /// <summary>An item in a set.</summary>
    /// <param name="Item">Its id.</param>
    /// <param name="IsNamed">Whether the result cell holds the item's own name.</param>
    /// <param name="Value">The result cell as a number, or NaN.</param>
    protected readonly record struct Member(int Item, bool IsNamed, double Value);
}

internal sealed record LongColumns(int[] Ids, int Item, int Result, int? Available);

/// <summary>Choices, where the result is yes or no in each row, or the chosen item's name in all of them.</summary>
internal sealed class LongChoiceLayout(Table table, LongColumns columns)
    : LongLayout(table, columns, "choices", "chosen by")
{
    private bool? _usesNames;

    protected override Member ReadMember(Row row) =>
        new(
            Table.Item(row, Columns.Item),
            row[Columns.Result].Equals(row[Columns.Item], StringComparison.OrdinalIgnoreCase),
            Numbers.Flag(row[Columns.Result]) switch
            {
                true => 1,
                false => 0,
                null => double.NaN,
            }
        );

    protected override void Pass(Span<Member> members, double count)
    {
        var (flagged, named) = (0.0, 0);
        foreach (var member in members)
            (flagged, named) = (flagged + member.Value, named + (member.IsNamed ? 1 : 0));

        // A name repeated down a set never looks like exactly one yes, so the first sound set tells the two apart.
        _usesNames ??=
            flagged == 1 ? false
            : named == 1 ? true
            : null;
        if ((_usesNames == true ? named : flagged) is not 1 and var chosen)
        {
            throw new BadRowException(
                double.IsNaN(chosen)
                    ? $"column {Table.Header.Quote(Columns.Result)} holds something other than yes or no. Write 1 for the chosen item and 0 for the others."
                    : $"{chosen} of its {members.Length} items are chosen. Mark exactly one in column {Table.Header.Quote(Columns.Result)}, or name the columns that tell sets apart with --id-columns."
            );
        }

        foreach (var member in members)
            Items.Insert((_usesNames == true ? member.IsNamed : member.Value == 1) ? 0 : Items.Count, member.Item);
        Context.Choice(CollectionsMarshal.AsSpan(Items), count);
    }
}

/// <summary>Rankings, where the lowest number is the best.</summary>
internal sealed class LongRankingLayout(Table table, LongColumns columns)
    : LongLayout(table, columns, "rankings", "the best having the lowest")
{
    private const double Unranked = double.PositiveInfinity;

    private readonly List<int> _places = [];

    protected override Member ReadMember(Row row)
    {
        var rank = Numbers.IsMissing(row[Columns.Result]) ? Unranked : Table.Number(row, Columns.Result);
        return new Member(Table.Item(row, Columns.Item), false, rank);
    }

    protected override void Pass(Span<Member> members, double count)
    {
        members.Sort((a, b) => a.Value != b.Value ? a.Value.CompareTo(b.Value) : a.Item.CompareTo(b.Item));
        if (members[0].Value == Unranked)
        {
            Context.Skip(SkipReason.Unplayed, count);
            return;
        }

        _places.Clear();
        for (var i = 0; i < members.Length && (members[i].Value != Unranked || Context.UnrankedComeLast()); i++)
        {
            Items.Add(members[i].Item);
            _places.Add(i > 0 && members[i].Value == members[i - 1].Value ? _places[^1] : i);
        }

        Context.Ranking(CollectionsMarshal.AsSpan(Items), CollectionsMarshal.AsSpan(_places), count);
    }
}
