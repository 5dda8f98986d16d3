using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>One ranking a row, the best first: listed in one cell, or spread over several.</summary>
internal sealed class RankingLayout(Table table, int[] columns) : Layout(table)
{
    private readonly ItemLists _lists = new(table, columns, commasSeparate: true);
    private readonly List<int> _members = [];
    private readonly List<int> _places = [];

    public override string Description => $"one ranking a row, the best first, in {Header.QuoteSome(columns, 4)}";

    public override int[] Columns => columns;

    public override int[] ItemColumns => columns;

    public override int LeastWidth => columns[0] + 1;

    public override Setting[] Settings => [ReadSetting.ItemColumns.To(Header.Spell(columns))];

    public override void Start()
    {
        bool IsPlace(double value) => double.IsInteger(value) && value >= 1 && value <= columns.Length;
        bool HoldsPlaces(int column) =>
            Table.Sample.Column(column) is { IsNumeric: true } cells && cells.Values.All(IsPlace);
        if (columns.Length == 1 || Table.Options.Columns.Items is not null || !columns.All(HoldsPlaces))
            return;
        Context.Warn(
            "ranks or items",
            $"the numbers in {Header.QuoteSome(columns, 4)} are read as items, the best first, "
                + $"though they could be ranks.",
            $"If each column is an item and holds its rank, use {ReadSetting.RankColumns.To(Header.Spell(columns))}.",
            $"If they are items, {Settings[0]} says so."
        );
    }

    public override void Read(Row row)
    {
        var count = Multiple(row);
        _members.Clear();
        _places.Clear();
        var cell = row[columns[0]];
        if (columns.Length > 1)
            ReadBallot(row);
        else if (cell is [not (Row.ListMark or '['), ..] && cell.ContainsAny('>', '='))
            ReadChain(cell);
        else
            _lists.AddTo(_members, row);
        while (_places.Count < _members.Count)
            _places.Add(_places.Count);
        Context.Ballots.Add(CollectionsMarshal.AsSpan(_members), CollectionsMarshal.AsSpan(_places), count);
    }

    /// <summary>
    /// Follows the usual rules of a count: a repeat is passed over, and two marks for one place end the ballot.
    /// </summary>
    private void ReadBallot(Row row)
    {
        foreach (var column in columns)
        {
            if (row[column].Equals("overvote", StringComparison.OrdinalIgnoreCase))
            {
                Context.WarnOnce(
                    "overvote",
                    $"a ranking with an overvote, first at {Context.Place?.Invoke()}, ends there."
                );
                break;
            }

            if (_lists.IsBlank(row[column]))
                continue;
            var item = Table.Item(row, column);
            if (_members.Contains(item))
                WarnOfRepeat(item);
            else
                _members.Add(item);
        }
    }

    private void WarnOfRepeat(int item) =>
        Context.WarnOnce(
            "repeat",
            $"{SafeText.Quote(Context.Names[item])} is ranked twice at {Context.Place?.Invoke()}. "
                + $"Here and in any such ranking only an item's best place counts."
        );

    /// <summary>A ranking such as a &gt; b = c &gt; d.</summary>
    private void ReadChain(ReadOnlySpan<char> chain)
    {
        ReadContext.CheckSetSize(chain.CountAny('>', '=') + 1);
        foreach (var range in chain.Split('>'))
        {
            var place = _members.Count;
            var tied = chain[range];
            foreach (var member in tied.Split('='))
            {
                _members.Add(Table.Item(tied[member].Trim(), columns[0]));
                _places.Add(place);
            }
        }
    }
}
