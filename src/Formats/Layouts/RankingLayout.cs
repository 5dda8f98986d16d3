using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>One ranking a row, the best first: listed in one cell, or spread over several.</summary>
internal sealed class RankingLayout(Table table, int[] columns)
    : Layout(
        table,
        $"one ranking a row, the best first, in {SafeText.QuoteSome([.. columns.Select(column => table.Header.Names[column])], 4)}",
        columns[0]
    )
{
    private readonly List<int> _members = [];
    private readonly List<int> _places = [];

    public override string Identity => Description + string.Join(',', columns);

    public override void Read(Row row)
    {
        var count = Table.Multiple(row);
        _members.Clear();
        _places.Clear();
        var cell = row[columns[0]];
        if (columns.Length == 1 && cell is [not Row.ListMark, ..] && cell.ContainsAny('>', '='))
            ReadChain(cell);
        else
            Table.AddItems(row, columns, _members, commasSeparate: true);
        while (_places.Count < _members.Count)
            _places.Add(_places.Count);
        Context.Ranking(CollectionsMarshal.AsSpan(_members), CollectionsMarshal.AsSpan(_places), count);
    }

    /// <summary>A ranking such as a &gt; b = c &gt; d.</summary>
    private void ReadChain(ReadOnlySpan<char> chain)
    {
        ReadContext.CheckSetSize(chain.CountAny('>', '=') + 1);
        foreach (var place in chain.Split('>'))
        {
            var first = _members.Count;
            foreach (var member in chain[place].Split('='))
            {
                _members.Add(Table.Item(chain[place][member].Trim(), columns[0]));
                _places.Add(first);
            }
        }
    }
}
