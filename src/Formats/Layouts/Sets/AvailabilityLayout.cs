using System.Runtime.InteropServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>
/// A column for each item, which says whether it was on offer, and the choice as a name or a position.
/// </summary>
internal sealed class AvailabilityLayout(Table table, int choice, int[] columns, string[] items) : Layout(table)
{
    public static readonly WordList Words = new("availability available avail av");

    private readonly List<int> _members = [];
    private readonly int?[] _ids = new int?[items.Length];
    private readonly string[] _spellings = [.. (table.Options.Outcomes ?? items).Select(ItemNames.Normalize)];
    private bool _sawPosition;

    public override string Description =>
        $"{Header.Quote(choice)} chosen from those on offer among {SafeText.QuoteSome(items, 6)}";

    public override int[] Columns => [choice, .. columns];

    public override int[] ItemColumns => [];

    /// <summary>Takes every column beside the choice for an item, unless some are marked as in av_bus.</summary>
    public static IEnumerable<Candidate> Find(Table table)
    {
        var header = table.Header;
        if ((header.Named(table.Options.Columns.Choice) ?? header.Find("choice", "chosen")) is not { } choice)
            return [];
        var aside = MultiplierFinder.Columns(table).Append(choice);
        bool MayBeItem(int column) => header.Keys[column].Length > 0 && !ColumnKeys.Ids.Has(header.Keys[column]);
        int[] others = [.. header.Columns.Except(aside).Where(MayBeItem)];
        var marked = Array.FindAll(others, column => WithoutWord(header.Names[column]) is not null);
        if (marked.Length > 1)
        {
            var items = Array.ConvertAll(marked, column => WithoutWord(header.Names[column])!);
            return [new Candidate(t => new AvailabilityLayout(t, choice, marked, items))];
        }

        var flags = others.Count(column => table.Sample.Column(column).MayBeFlags);
        var isLikely = flags > 1 && 2 * flags >= others.Length;
        var names = Array.ConvertAll(others, column => header.Names[column]);
        return isLikely ? [new Candidate(t => new AvailabilityLayout(t, choice, others, names))] : [];
    }

    public override void Read(Row row)
    {
        var count = Multiple(row);
        _members.Clear();
        for (var i = 0; i < columns.Length; i++)
        {
            var isOnOffer = Numbers.Flag(row[columns[i]]) ?? throw NotAFlag(row, columns[i]);
            if (!isOnOffer)
                continue;
            _ids[i] ??= Table.Item(items[i], columns[i]);
            _members.Add(_ids[i]!.Value);
        }

        var chosen = Chosen(row);
        if (_ids[chosen] is not { } winner || !_members.Remove(winner))
        {
            throw Table.Bad(
                row,
                choice,
                $"stands for {SafeText.Quote(items[chosen])}, which was not on offer.",
                "Correct the row.",
                $"Or say how each column is written as a choice, with {ReadSetting.Outcomes}."
            );
        }

        _members.Insert(0, winner);
        Context.Choice(CollectionsMarshal.AsSpan(_members), count);
    }

    private static string? WithoutWord(string name)
    {
        foreach (var word in Words.All.Where(word => word.Length < name.Length))
        {
            if (name.StartsWith(word, StringComparison.OrdinalIgnoreCase) && !char.IsLetter(name[word.Length]))
                return name[word.Length..].TrimStart('_', '.', '-', ' ');
            if (name.EndsWith(word, StringComparison.OrdinalIgnoreCase) && !char.IsLetter(name[^(word.Length + 1)]))
                return name[..^word.Length].TrimEnd('_', '.', '-', ' ');
        }

        return null;
    }

    private BadRowException NotAFlag(Row row, int column) =>
        Table.Bad(
            row,
            column,
            "does not say whether an item was on offer.",
            "Write 1 or 0.",
            "If the column is no item, start the names of those that are with av_."
        );

    private int Chosen(Row row)
    {
        if (_spellings.Length != items.Length)
        {
            throw new BadInputException(
                $"{ReadSetting.Outcomes} lists {_spellings.Length} values for the {items.Length} items "
                    + $"{SafeText.QuoteSome(items)}.",
                "Give one for each, in that order."
            );
        }

        var name = ItemNames.Normalize(row[choice].ToString());
        var index = Array.IndexOf(_spellings, name);
        if (index < 0)
            index = Array.FindIndex(_spellings, spelling => spelling.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? index : Position(row, name) - 1;
    }

    private int Position(Row row, string name)
    {
        var isNumber = Table.Numbers.TryParse(name, out var position);
        var isPosition = isNumber && double.IsInteger(position) && position >= 0 && position <= items.Length;
        if (!isPosition || Table.Options.Outcomes is not null)
            throw Table.Bad(
                row,
                choice,
                $"is neither one of {SafeText.QuoteSome(_spellings)} nor a position among them.",
                "Correct it."
            );

        // Every other row would have been read one column off, so this is no row to skip.
        if (position == 0)
        {
            var fromZero = ReadSetting.Outcomes.To(string.Join(',', Enumerable.Range(0, items.Length)));
            throw new BadInputException(
                "a choice is 0, and positions count from 1.",
                $"If they count from 0 here, use {fromZero}."
            );
        }

        if (!_sawPosition)
        {
            Context.Note(
                $"choice 1 is read as {SafeText.Quote(items[0])}, 2 as {SafeText.Quote(items[1])} and so on.",
                $"To number the columns otherwise, use {ReadSetting.Outcomes}."
            );
        }

        _sawPosition = true;
        return (int)position;
    }
}
