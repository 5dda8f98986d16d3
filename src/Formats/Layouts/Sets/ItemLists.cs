using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Reads the items that several columns hold, or that one column lists.</summary>
/// <param name="table">The header and the means to read cells.</param>
/// <param name="columns">One column of lists, or several of names.</param>
/// <param name="commasSeparate">Whether a list with no bar or semicolon is split at its commas.</param>
internal sealed class ItemLists(Table table, int[] columns, bool commasSeparate)
{
    private static readonly WordList Fillers = new("na n/a #n/a <na> nan null \\n - --");
    private static readonly WordList Unmarked = new("skipped undervote");

    /// <summary>
    /// A word such as NA that only ever fills up a row is no item. One that comes before a name may be.
    /// </summary>
    private readonly bool _hasFillers = columns.Length > 1 && table.Sample.All(row => FillersComeLast(row, columns));

    private bool _sawFiller;

    public void AddTo(List<int> items, Row row)
    {
        foreach (var column in columns)
        {
            if (IsBlank(row[column]))
                continue;
            if (columns.Length == 1)
                AddListed(row[column], items);
            else
                items.Add(table.Item(row, column));
        }
    }

    public bool IsBlank(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || table.Options.MeansMissing(cell))
            return true;
        if (!Unmarked.Matches(cell) && !(_hasFillers && Fillers.Matches(cell)))
            return false;
        if (!_sawFiller)
            table.Context.Note($"{SafeText.Quote(cell)} is read as an empty place, and not as an item");
        _sawFiller = true;
        return true;
    }

    private static bool FillersComeLast(Row row, int[] columns) =>
        columns
            .SkipWhile(column => !Fillers.Matches(row[column]))
            .All(column => row[column].IsEmpty || Fillers.Matches(row[column]));

    private void AddListed(ReadOnlySpan<char> list, List<int> items)
    {
        // Python and pandas write a list into a CSV cell as ['a', 'b'].
        var isPrinted = list is ['[', '\'' or '"' or (>= '0' and <= '9'), .., ']'] && !list.ContainsAny('|', ';');
        var separator = isPrinted ? ',' : SeparatorIn(list);
        if (isPrinted)
            list = list[1..^1];
        else if (separator == Row.ListMark)
            list = list[1..];
        else if (list is [_, .., ';'] && separator == ';')
            list = list[..^1]; // Microsoft Forms ends every item with one.
        ReadContext.CheckSetSize(list.Count(separator) + 1);
        foreach (var range in list.Split(separator))
        {
            var name = list[range].Trim();
            if (isPrinted && name is ['\'' or '"', ..])
                name = Unquote(name);
            if (!table.Options.MeansMissing(name))
                items.Add(table.Item(name, columns[0]));
        }
    }

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> name)
    {
        if (name.Length > 1 && name[^1] == name[0])
            return name[1..^1];
        throw new BadRowException(
            $"a name in the list in column {table.Header.Quote(columns[0])} holds a comma.",
            "Write the list with | between its items."
        );
    }

    private char SeparatorIn(ReadOnlySpan<char> list)
    {
        if (list[0] == Row.ListMark)
            return Row.ListMark;
        if (list.Contains('|'))
            return '|';
        if (list.Contains(';'))
            return ';';
        if (commasSeparate)
            return ',';
        if (list.Contains(','))
        {
            table.Context.WarnOnce(
                "comma",
                $"{SafeText.Quote(list)} is read as one item.",
                "If it is several, put | between them."
            );
        }

        return ';';
    }
}
