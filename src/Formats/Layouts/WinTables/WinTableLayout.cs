using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.WinTables;

/// <summary>A square table, in which a cell counts the wins of its row's item over its column's.</summary>
internal sealed class WinTableLayout(Table table, WinTableShape shape) : Layout(table)
{
    private readonly bool[] _hasRow = new bool[shape.Items.Length];
    private readonly double[] _wins = new double[shape.Items.Length];
    private int[]? _ids;
    private int _rows;

    public override string Description =>
        $"a table of {SafeText.Counted(shape.Items.Length, "item")}, in which each row "
        + $"{(shape.RowsAreLosers ? "lost to" : "beat")} each column so many times";

    public override int[] Columns => [.. new[] { shape.Labels, shape.NameColumn }.OfType<int>(), .. shape.Items];

    public override int[] ItemColumns => [];

    public override int LeastWidth => 1;

    public override bool MayBeCounted => false;

    /// <summary>Whether a cell holds no count, as those on the diagonal often do not.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        Numbers.IsMissing(cell) || cell is "\\" or "/" || !cell.ContainsAnyExcept("xX*-\u00D7");

    public override void Start()
    {
        if (shape.Labels is null)
            Context.Note($"the rows are taken to be in the order of the columns: {SafeText.QuoteSome(shape.Names, 4)}");
        if (shape.Items.Length > 2 && Table.Sample.Count >= shape.Items.Length)
            WarnIfNoWins();
    }

    public override void Read(Row row)
    {
        if (IndexOf(row) is not { } own)
            return;
        if (_hasRow[own])
            throw new BadRowException($"{SafeText.Quote(shape.Names[own])} has a row already.", "Give each item one.");
        _hasRow[own] = true;
        for (var i = 0; i < _wins.Length; i++)
            _wins[i] = i == own && IsBlank(row[shape.Items[i]]) ? 0 : Count(row, shape.Items[i]);
        Context.GroupedByResult("a win table");
        _ids ??= [.. shape.Names.Select((name, i) => Table.Item(name, shape.Items[i]))];
        for (var i = 0; i < _wins.Length; i++)
        {
            if (shape.RowsAreLosers)
                Context.Game(_ids[i], _ids[own], 1, _wins[i]);
            else
                Context.Game(_ids[own], _ids[i], 1, _wins[i]);
        }
    }

    public override void Finish()
    {
        string[] missing = [.. shape.Names.Where((_, i) => !_hasRow[i])];
        if (missing.Length == 0)
            return;
        throw new BadInputException(
            $"the table has no row for {SafeText.QuoteSome(missing)}.",
            "Give every item a row, if only of zeros."
        );
    }

    /// <summary>Holds each cell against the one across the diagonal.</summary>
    private void WarnIfNoWins()
    {
        double Cell(int row, int column) => Numbers.Glance(Table.Sample[row][shape.Items[column]]) ?? 0;
        bool Always(Func<double, double, bool> holds) =>
            Enumerable.Range(0, _wins.Length).All(i => Enumerable.Range(0, i).All(j => holds(Cell(i, j), Cell(j, i))));
        var isSymmetric = Always((wins, losses) => wins == losses) && !Always((wins, _) => wins == Cell(1, 0));
        if (isSymmetric)
            Context.Warn(
                "table",
                "the table is the same on both sides of its diagonal, so it may count games and not wins."
            );
        var addsUpToOne = Always((wins, losses) => Math.Abs(wins + losses - 1) < 0.02);
        if (addsUpToOne && !Always((wins, _) => double.IsInteger(2 * wins)))
            Context.Warn(
                "table",
                "the table holds shares, so each pair counts as one game.",
                "For true intervals, give counts."
            );
    }

    /// <summary>To skip a row for one cell would take all of an item's wins away, so the fault ends the read.</summary>
    private double Count(Row row, int column)
    {
        try
        {
            return Table.CountOrZero(row, column);
        }
        catch (BadRowException error)
        {
            throw new BadInputException(error.Fault, error);
        }
    }

    /// <summary>The row's item, or null if it is a row of totals or of headings.</summary>
    private int? IndexOf(Row row)
    {
        if (shape.Labels is not { } labels)
        {
            if (_rows < _hasRow.Length)
                return _rows++;
            throw new BadInputException(
                "the table has more rows than columns.",
                "Add names along its top and down its side."
            );
        }

        var name = ItemNames.Normalize(row[labels].ToString());
        if (shape.IndexOf(name) is { } index)
            return index;
        if (shape.IsMargin(name) || row.IsBlankFrom(labels + 1))
            return null;
        throw new BadInputException(
            $"the row {SafeText.Quote(name)} has no column of that name.",
            "Give the table the same names down its side as along its top."
        );
    }
}
