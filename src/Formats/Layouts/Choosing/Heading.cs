using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.WinTables;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>The line that is taken for the header, and the rows below it that were read in the search.</summary>
/// <param name="Line">That line.</param>
/// <param name="Names">Its cells, or the names that stand in for them.</param>
/// <param name="Rows">The rows of data so far.</param>
internal sealed record Heading(HeldRow Line, IReadOnlyList<string> Names, List<HeldRow> Rows)
{
    /// <summary>Whether the source splits further rows as it did these, so that reading can go on.</summary>
    public bool CanGoOn { get; init; } = true;

    /// <summary>Whether the search has met the end of the input.</summary>
    public bool IsWhole { get; init; }

    /// <summary>What the user must be told of how the line was taken.</summary>
    public Fault? Note { get; init; }

    public List<HeldRow> FilledRows => Rows.FindAll(row => row.Fault is null && !row.IsBlankFrom(0));

    /// <summary>
    /// Corrects what the rows show: that the line is itself a row, or lacks a cell above the row names.
    /// </summary>
    public Heading Mend(ReadOptions options, bool isWhole, bool hasNamedCells)
    {
        if (options.Header is not null || Line.Keys is not null)
            return this;
        if (!hasNamedCells && LacksCorner())
            return this with { Names = ["", .. Names] };
        if (Positions(options) is { } positions)
            return MendForPositions(positions);
        return !options.Columns.All.Any() && StartsBareTable(isWhole) ? AsRow(column => $"{column}") : this;
    }

    /// <summary>The columns that the user named, if all were given by position.</summary>
    private int[]? Positions(ReadOptions options)
    {
        if (!options.Columns.All.Any())
            return null;
        int? Position(string name) =>
            int.TryParse(name.TrimStart('#'), out var position) && position >= 1 && position <= Names.Count
                ? position - 1
                : null;
        var positions = options.Columns.All.Select(Position).ToList();
        return positions.Contains(null) ? null : [.. positions.OfType<int>()];
    }

    private Heading MendForPositions(int[] positions)
    {
        // pandas numbers the columns that have no names.
        if (Names.SkipWhile(name => name.Length == 0).Index().All(name => name.Item == $"{name.Index}"))
            return this;
        var sample = new Sample(FilledRows, isWhole: false);
        bool IsData(int column) =>
            positions.Any(other => sample.Column(other).Distinct.Contains(Names[column]))
            || (sample.Column(column).IsNumeric && Numbers.Glance(Names[column]) is not null);
        if (positions.Any(IsData))
        {
            var asRow = new Fault($"{Line.Place} is read as a row, and not as a header");
            return AsRow(column => $"column {column + 1}") with { Note = asRow };
        }

        var names = string.Join(',', Enumerable.Range(1, Names.Count).Select(position => $"c{position}"));
        Phrase remedy = $"If it is a row, use {ReadSetting.Columns.To(names)}.";
        return this with { Note = new Fault($"{Line.Place} is read as the header.", remedy) };
    }

    private Heading AsRow(Func<int, string> name) =>
        this with
        {
            Names = [.. Enumerable.Range(0, Names.Count).Select(name)],
            Rows = [Line, .. Rows],
        };

    /// <summary>R writes a name before each row, and no cell above those names.</summary>
    public bool LacksCorner()
    {
        var rows = FilledRows;
        if (rows.Count == 0 || Names[0].Length == 0 || !rows.TrueForAll(row => row.Width == Names.Count + 1))
            return false;
        var sample = new Sample(rows, isWhole: false);
        var labels = sample.Column(0);
        if (!labels.IsUnique || labels.Cells.Count < rows.Count || rows.TrueForAll(row => row[Names.Count].IsEmpty))
            return false;
        var isNumbered = labels.Cells.Index().All(label => label.Item == $"{label.Index + 1}");
        var namesColumns = rows.TrueForAll(row => WinTableFinder.IsCount(row[1])) && labels.Cells.Exists(IsName);
        var rises = labels.IsWhole && labels.Values.Order().SequenceEqual(labels.Values) && !sample.Column(1).IsNumeric;
        var areNoItems = !Enumerable
            .Range(1, Names.Count)
            .Any(column => labels.Distinct.Overlaps(sample.Column(column).Distinct));
        return isNumbered || namesColumns || (rows.Count > 2 && (rises || areNoItems));
    }

    private bool IsName(string label) => Names.Any(name => Header.Key(name) == Header.Key(label));

    /// <summary>Whether the line is the first row of a square of counts with no names at all.</summary>
    private bool StartsBareTable(bool isWhole)
    {
        var rows = FilledRows;
        var labels = rows.Select(row => row[0].ToString());
        var isCorner = Names[0].Length == 0 && labels.All(Names.Skip(1).Contains);
        var areNumbers = Names.Index().All(name => name.Item == $"{name.Index}");
        if (isCorner || (areNumbers && !isWhole) || !Names.All(name => WinTableFinder.IsCount(name)))
            return false;
        List<Row> all = [Line, .. rows];
        return WinTableFinder.IsSquare(all, [.. Enumerable.Range(0, Names.Count)], isWhole);
    }
}
