using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A header with the means to read the cells under it, and to say what is wrong with one.</summary>
internal sealed class Table
{
    private readonly int? _multiplier;
    private readonly bool _isWeight;

    public Table(Header header, ReadContext context, Numbers numbers, bool findMultiplier = true)
    {
        (Header, Context, Numbers) = (header, context, numbers);
        var chosen = context.Options.Columns;
        if (chosen.Count is not null || chosen.Weight is not null)
        {
            _isWeight = chosen.Weight is not null;
            _multiplier = (chosen.Weight ?? chosen.Count) is not ColumnChoices.None and var name
                ? header.Named(name)
                : null;
        }
        else if (findMultiplier)
        {
            var weight = header.Find("weight", "weights", "sampleweight", "rowweight");
            var count = header.Find(
                "count",
                "counts",
                "n",
                "freq",
                "frequency",
                "times",
                "repeats",
                "wins",
                "ncomparisons"
            );
            (_multiplier, _isWeight) = (count ?? weight, count is null && weight is not null);
            HasTwoMultipliers = count is not null && weight is not null;
        }
    }

    public Header Header { get; }

    public ReadContext Context { get; }

    public Numbers Numbers { get; }

    /// <summary>The column of counts or weights, if any.</summary>
    public int? Multiplier => _multiplier;

    public bool HasTwoMultipliers { get; }

    /// <summary>The first rows under the header, as many as could be had without waiting.</summary>
    public IReadOnlyList<Row> Sample { get; } = [];

    /// <summary>The column that the user named with <paramref name="setting"/>.</summary>
    public int Require(string name, Setting setting) =>
        Header.Named(name)
        ?? throw new BadInputException(
            $"there is no column {SafeText.Quote(name)} for {setting}.",
            $"The columns are {SafeText.QuoteSome(Header.Names, 12)}."
        );

    /// <summary>The column with the first of these keys that any column has, for a stage to read.</summary>
    public int? Optional(params ReadOnlySpan<string> keys) => Header.Find(keys);

    public string DescribeMultiplier() =>
        _multiplier is { } column ? $", {(_isWeight ? "weighted" : "counted")} by {Header.Quote(column)}" : "";

    /// <summary>How many comparisons the row stands for.</summary>
    public double Multiple(Row row) => _multiplier is { } column ? ReadMultiple(row, column) : 1;

    public int Item(Row row, int column) => Item(row[column], column);

    public int Item(ReadOnlySpan<char> name, int column) =>
        name is [not Row.ListMark, ..] ? Context.Names.GetOrAdd(name) : throw NotAName(name, column);

    /// <summary>Adds the items that several columns hold, or that one column lists.</summary>
    public void AddItems(Row row, int[] columns, List<int> items, bool commasSeparate)
    {
        foreach (var column in columns)
        {
            if (row[column].IsEmpty)
                continue;
            if (columns.Length == 1)
                AddListed(row[column], column, items, commasSeparate);
            else
                items.Add(Item(row, column));
        }
    }

    public double Number(Row row, int column) =>
        Numbers.TryParse(row[column], out var value)
            ? value
            : throw Bad(row, column, "is not a number. Write one in digits.");

    /// <summary>A count, where a missing one is zero.</summary>
    public double CountOrZero(Row row, int column) => Numbers.IsMissing(row[column]) ? 0 : Count(row, column);

    public bool Flag(Row row, int column) =>
        Numbers.Flag(row[column]) ?? throw Bad(row, column, "is neither yes nor no. Write 1 or 0.");

    public BadRowException Bad(Row row, int column, string complaint) =>
        new($"{SafeText.Quote(row[column])} in column {Header.Quote(column)} {complaint}");

    private void AddListed(ReadOnlySpan<char> list, int column, List<int> items, bool commasSeparate)
    {
        var separator =
            list[0] == Row.ListMark ? Row.ListMark
            : list.Contains('|') ? '|'
            : list.Contains(';') || !commasSeparate ? ';'
            : ',';
        if (separator == Row.ListMark)
            list = list[1..];
        else if (separator == ';' && list.Contains(',') && !list.Contains(';'))
            Context.WarnOnce(
                "comma",
                $"{SafeText.Quote(list)} is read as one item. If it is several, put | between them."
            );
        ReadContext.CheckSetSize(list.Count(separator) + 1);
        foreach (var member in list.Split(separator))
            items.Add(Item(list[member].Trim(), column));
    }

    private double Count(Row row, int column)
    {
        var count = Size(row, column);
        if (!double.IsInteger(count))
            Context.RequireFractions(
                $"the count {SafeText.Quote(row[column])} in column {Header.Quote(column)} is a fraction"
            );
        return count;
    }

    private double Size(Row row, int column) =>
        Number(row, column) is >= 0 and <= InputLimits.Count and var size
            ? size
            : throw Bad(row, column, $"is out of range. It must be from 0 to {InputLimits.Count:N0}.");

    private double ReadMultiple(Row row, int column)
    {
        if (!_isWeight)
            return Count(row, column);
        var weight = Size(row, column);
        if (weight != 1)
        {
            Context.RequireFractions(
                $"column {Header.Quote(column)} gives the row a weight of {SafeText.Quote(row[column])}",
                $"If it counts separate comparisons, use {ReadSetting.CountColumn.To(Header.Names[column])}.",
                $"To ignore it, use {ReadSetting.WeightColumn.To(ColumnChoices.None)}."
            );
        }

        Context.Values.Weight = weight;
        return weight;
    }

    private BadRowException NotAName(ReadOnlySpan<char> name, int column) =>
        new(
            $"column {Header.Quote(column)} {(name.IsEmpty ? "has an empty name" : "holds a list or an object")}. Put an item's name there."
        );
}
