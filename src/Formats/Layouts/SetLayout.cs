using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A winner and the others on offer, which are listed in one cell or spread over several.</summary>
/// <param name="table">The header and the means to read cells.</param>
/// <param name="winner">The winner's column.</param>
/// <param name="others">One column of lists, or several of names.</param>
/// <param name="includesWinner">Whether the others are the whole set, and not only the losers.</param>
internal sealed class SetLayout(Table table, int winner, int[] others, bool includesWinner)
    : Layout(
        table,
        $"{table.Header.Quote(winner)} chosen {(includesWinner ? "from" : "over")} {SafeText.QuoteSome([.. others.Select(column => table.Header.Names[column])], 4)}",
        winner,
        others[0]
    )
{
    private readonly List<int> _members = [];

    public override string Identity => Description + string.Join(',', others);

    public override void Read(Row row)
    {
        var count = Table.Multiple(row);
        _members.Clear();
        _members.Add(Table.Item(row, winner));
        Table.AddItems(row, others, _members, commasSeparate: includesWinner);
        if (includesWinner)
        {
            var listed = _members.IndexOf(_members[0], 1);
            if (listed < 0)
                throw Table.Bad(row, winner, "is not in the row's set. List the whole set, with | between its items.");
            _members.RemoveAt(listed);
        }

        Context.Choice(CollectionsMarshal.AsSpan(_members), count);
    }
}
