using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A header and its first rows, with the means to read cells and to say what is wrong with one.</summary>
internal sealed class Table(Header header, ReadContext context, Numbers numbers, Sample sample)
{
    public Header Header { get; } = header;

    public ReadContext Context { get; } = context;

    public Numbers Numbers { get; } = numbers;

    public Sample Sample { get; } = sample;

    public ReadOptions Options => Context.Options;

    /// <summary>For a stage: the columns that hold items' names.</summary>
    public int[] ItemColumns { get; init; } = [];

    /// <summary>For a stage: the columns that tell who won.</summary>
    public int[] ResultColumns { get; init; } = [];

    /// <summary>The columns that stages and checks asked for, which in bulk are part of a row's key.</summary>
    public HashSet<int> Asked { get; } = [];

    /// <summary>The steps that read further columns in bulk, in the order of their stages.</summary>
    public List<ICellStep> CellSteps { get; } = [];

    /// <summary>The columns of both.</summary>
    public IEnumerable<int> AllAsked => Asked.Concat(CellSteps.SelectMany(step => step.Columns));

    /// <summary>The column that the user named with <paramref name="setting"/>.</summary>
    public int Named(string name, Setting setting) =>
        Header.Named(name)
        ?? throw new BadInputException($"there is no column {SafeText.Quote(name)} for {setting}.", Header.Offer(name));

    /// <summary>As <see cref="Named"/>, and adds it to <see cref="Asked"/>.</summary>
    public int Require(string name, Setting setting)
    {
        var column = Named(name, setting);
        Asked.Add(column);
        return column;
    }

    /// <summary>The column with the first of these keys that any column has, for a stage to read.</summary>
    public int? Optional(params ReadOnlySpan<string> keys)
    {
        var found = Header.Find(keys);
        if (found is { } column)
            Asked.Add(column);
        return found;
    }

    public int Item(Row row, int column) => Item(row[column], column);

    public int Item(ReadOnlySpan<char> name, int column) =>
        name is [not Row.ListMark, ..] ? Context.Names.GetOrAdd(name) : throw NotAName(name, column);

    public double Number(Row row, int column) =>
        Numbers.TryParse(row[column], out var value)
            ? value
            : throw Bad(row, column, "is not a number.", "Write one in digits.");

    /// <summary>A count, where a missing one is zero.</summary>
    public double CountOrZero(Row row, int column) => Numbers.IsMissing(row[column]) ? 0 : Count(row, column);

    public double Count(Row row, int column)
    {
        var count = Size(row, column);
        if (!double.IsInteger(count))
            AdmitFraction(row[column], column);
        return count;
    }

    /// <summary>A count or a weight.</summary>
    public double Size(Row row, int column)
    {
        var size = Number(row, column);
        if (size is < 0 or > InputLimits.Count)
            throw Bad(row, column, "is out of range.", $"It must be from 0 to {InputLimits.Count:N0}.");
        return size;
    }

    public bool Flag(Row row, int column) =>
        Numbers.Flag(row[column]) ?? throw Bad(row, column, "is neither yes nor no.", "Write 1 or 0.");

    public BadRowException Bad(Row row, int column, Phrase complaint, params Phrase[] remedies) =>
        new($"{SafeText.Quote(row[column])} in column {Header.Quote(column)} {complaint}", remedies);

    private void AdmitFraction(ReadOnlySpan<char> cell, int column)
    {
        var cause = $"the count {SafeText.Quote(cell)} in column {Header.Quote(column)} is a fraction";

        // Few write a count to three decimals, and many write thousands so.
        var mayBeThousands = cell is [>= '1' and <= '9', .., '.', _, _, _] && cell.Length <= 7;
        if (!mayBeThousands || Options.DecimalMark is not null)
        {
            Context.RequireFractions(cause);
            return;
        }

        Phrase remedy = $"If the point marks thousands, use {ReadSetting.Decimal.To("comma")}.";
        Context.RequireFractions(cause, remedy);
        Context.WarnOnce("thousands", cause + ".", remedy);
    }

    private BadRowException NotAName(ReadOnlySpan<char> name, int column)
    {
        var complaint = name.IsEmpty ? "has an empty name" : "holds a list or an object";
        return new BadRowException($"column {Header.Quote(column)} {complaint}.", "Put an item's name there.");
    }
}
