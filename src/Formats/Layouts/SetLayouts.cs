using System.Runtime.InteropServices;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A winner and the others on offer, which are listed in one cell or spread over several.</summary>
/// <param name="table">The header and the means to read cells.</param>
/// <param name="winner">The winner's column.</param>
/// <param name="others">One column of lists, or several of names.</param>
/// <param name="includesWinner">Whether the others are the whole set, and not only the losers.</param>
internal sealed class SetLayout(Table table, int winner, int[] others, bool includesWinner) : Layout(
    table,
    $"{table.Header.Quote(winner)} chosen {(includesWinner ? "from" : "over")} {SafeText.QuoteSome([.. others.Select(column => table.Header.Names[column])], 4)}",
    winner, others[0])
{
    private readonly List<int> _members = [];

    public override void Read(Row row)
    {
        var count = Table.Multiple(row);
        _members.Clear();
        _members.Add(Table.Item(row, winner));
        if (others.Length == 1)
            ReadList(row[others[0]]);
        else
            ReadCells(row);

        if (includesWinner)
        {
            var listed = _members.IndexOf(_members[0], 1);
            if (listed < 0)
                throw Table.Bad(row, winner, "is not in the row's set. List the whole set, with | between its items.");
            _members.RemoveAt(listed);
        }

        Context.Choice(CollectionsMarshal.AsSpan(_members), count);
    }

    private void ReadCells(Row row)
    {
        foreach (var column in others)
        {
            if (!row[column].IsEmpty)
                _members.Add(Table.Item(row, column));
        }
    }

    private void ReadList(ReadOnlySpan<char> list)
    {
        if (list.IsEmpty)
            return;
        var separator = list[0] == Row.ListMark ? Row.ListMark : list.Contains('|') ? '|' : list.Contains(';') || !includesWinner ? ';' : ',';
        if (separator == Row.ListMark)
            list = list[1..];
        else if (separator == ';' && list.Contains(',') && !list.Contains(';'))
            Context.Warn("comma", $"{SafeText.Quote(list)} is read as one item. If it is several, put | between them.", most: 1);
        ReadContext.CheckSetSize(list.Count(separator) + 1);
        foreach (var member in list.Split(separator))
            _members.Add(Table.Item(list[member].Trim(), others[0]));
    }
}
