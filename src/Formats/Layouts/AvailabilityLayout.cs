using System.Runtime.InteropServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A column for each item, which says whether it was on offer, and the choice as a name or a position among those columns.</summary>
internal sealed class AvailabilityLayout(Table table, int choice, int[] columns, string[] items)
    : Layout(
        table,
        $"{table.Header.Quote(choice)} chosen from those on offer among {SafeText.QuoteSome(items, 6)}",
        [choice, .. columns]
    )
{
    private readonly List<int> _members = [];
    private readonly int?[] _ids = new int?[items.Length];
    private readonly string[] _spellings = [.. (table.Context.Options.Outcomes ?? items).Select(ItemNames.Normalize)];
    private bool _sawPosition;

    public override string Identity => Description + string.Join(',', columns);

    public override void Read(Row row)
    {
        var count = Table.Multiple(row);
        _members.Clear();
        for (var i = 0; i < columns.Length; i++)
        {
            if (Numbers.Flag(row[columns[i]]) ?? throw NotAFlag(row, columns[i]))
                _members.Add(_ids[i] ??= Table.Item(items[i], columns[i]));
        }

        var chosen = Chosen(row);
        if (_ids[chosen] is not { } winner || !_members.Remove(winner))
            throw Table.Bad(
                row,
                choice,
                $"stands for {SafeText.Quote(items[chosen])}, which was not on offer. Correct the row, or say how each column is written as a choice with --outcomes A,B,..."
            );
        _members.Insert(0, winner);
        Context.Choice(CollectionsMarshal.AsSpan(_members), count);
    }

    private BadRowException NotAFlag(Row row, int column) =>
        Table.Bad(
            row,
            column,
            "does not say whether an item was on offer. Write 1 or 0; if the column is no item, start the names of those that are with av_."
        );

    private int Chosen(Row row)
    {
        if (_spellings.Length != items.Length)
            throw new BadInputException(
                $"--outcomes lists {_spellings.Length} values for the {items.Length} items {SafeText.QuoteSome(items)}. Give one for each, in that order."
            );
        var name = ItemNames.Normalize(row[choice].ToString());
        var index = Array.IndexOf(_spellings, name) is >= 0 and var exact
            ? exact
            : Array.FindIndex(_spellings, spelling => spelling.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return index;

        if (
            Context.Options.Outcomes is not null
            || !Table.Numbers.TryParse(name, out var position)
            || !double.IsInteger(position)
            || position < 0
            || position > items.Length
        )
            throw Table.Bad(
                row,
                choice,
                $"is neither one of {SafeText.QuoteSome(_spellings)} nor a position among them. Correct it."
            );

        // Every other row would have been read one column off, so this is no row to skip.
        if (position == 0)
            throw new BadInputException(
                $"a choice is 0, and positions count from 1. If they count from 0 here, pass --outcomes {string.Join(',', Enumerable.Range(0, items.Length))}."
            );
        if (!_sawPosition)
            Context.Note(
                $"choice 1 is read as {SafeText.Quote(items[0])}, 2 as {SafeText.Quote(items[1])} and so on; --outcomes numbers the columns otherwise"
            );
        _sawPosition = true;
        return (int)position - 1;
    }
}
