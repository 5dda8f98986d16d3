using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>
/// Finds the header: the first line whose names fit a reading, or under which the next lines do. If none does it is
/// the line that looks most like one, and more rows must tell.
/// </summary>
internal sealed class HeaderSearch(RowSource rows, ReadContext context, Numbers numbers)
{
    /// <summary>
    /// How many lines from the top, and how many splits of those just above, are tried over later lines.
    /// </summary>
    private const int MostTried = 4;

    private readonly List<Split> _splits = [];

    /// <summary>Null if the input is empty.</summary>
    public Heading? Find()
    {
        foreach (var cells in rows.HeaderCandidates())
        {
            var line = new HeldRow(cells, rows) { Keys = rows.NamesItsColumns ? cells : null };
            if (context.Options.Header is { } given && cells.Length >= given.Count)
                return new Heading(line, given, [line]);
            _splits.Add(new Split(line, cells, rows.Format, NumberOf(line)));
            if (context.Options.Header is null && TryLine(_splits[^1]) is { } heading)
                return heading;
        }

        return Likeliest();
    }

    /// <summary>A line comes once for each separator that it might have.</summary>
    private int NumberOf(HeldRow line)
    {
        if (_splits is not [.., var last])
            return 1;
        var isSameLine = last.Line.Place == line.Place && last.Format != rows.Format;
        return isSameLine ? last.Number : last.Number + 1;
    }

    /// <summary>A row of data may look a little like a header, as "First choice, Second choice" does.</summary>
    private Heading? TryLine(Split split)
    {
        var own = new Heading(split.Line, split.Cells, []);
        if (rows.NamesItsColumns)
            return own;
        return FirstFit(split.Cells, Sample.None) switch
        {
            null => FindAbove(split),
            { IsHint: true } => FindAbove(split) ?? own,
            _ => own,
        };
    }

    private Candidate? FirstFit(IReadOnlyList<string> names, Sample sample) =>
        LayoutFinders.FirstFor(new Table(new Header(names), context, numbers, sample));

    private Heading? FindAbove(Split latest)
    {
        var above = _splits.FindAll(split =>
            split.Number < latest.Number && split.Format == latest.Format && split.Filled > 1 && !IsData(split)
        );
        foreach (var split in above.Take(MostTried).Union(above.TakeLast(1)).Reverse())
        {
            var heading = Under(split);
            var mended = heading.Mend(context.Options, isWhole: false, rows.HasNamedCells);
            if (FirstFit(mended.Names, new Sample(mended.FilledRows, isWhole: false)) is not null)
                return heading;
        }

        return null;
    }

    /// <summary>A line with numbers, under a full one of words alone, is no header, whatever the next lines fit.</summary>
    private bool IsData(Split split) =>
        split.HasNumbers
        && _splits.Exists(above =>
            above.Number < split.Number
            && above.Format == split.Format
            && above.Cells.Length == split.Cells.Length
            && above.Filled == above.Cells.Length
            && !above.HasNumbers
        );

    /// <summary>A line as the header of those below it. One that lacks its separator is a single cell.</summary>
    private Heading Under(Split header)
    {
        var below = _splits.Where(split => split.Number > header.Number).GroupBy(split => split.Number);
        var lines = below.Select(line => line.FirstOrDefault(split => split.Format == header.Format) ?? line.First());
        return new Heading(header.Line, header.Cells, [.. lines.Select(split => split.Line)]);
    }

    /// <summary>
    /// The first well-filled line of the commonest width. A title is narrower, or mostly empty. A separator that splits
    /// every line alike comes before one that gives more cells, which may only part the items of a list.
    /// </summary>
    private Heading? Likeliest()
    {
        var commonest = _splits
            .GroupBy(split => $"{split.Cells.Length} {split.Format}")
            .OrderByDescending(alike => alike.Count() == _splits[^1].Number && alike.All(split => split.Filled > 1))
            .ThenByDescending(alike => alike.Sum(split => split.Filled * split.Filled))
            .FirstOrDefault();
        if (commonest is null || commonest.All(split => split.Filled == 0))
            return null;
        var fullest = commonest.Max(split => split.Filled);
        var header = commonest.First(split => 2 * split.Filled > fullest);

        // R's header is one cell short of its rows.
        var previous = _splits.Find(split => split.Number == header.Number - 1 && split.Format == header.Format);
        if (previous?.Filled == header.Cells.Length - 1 && Under(previous).LacksCorner())
            header = previous;
        var canGoOn = header.Format == rows.Format;
        return Under(header) with
        {
            CanGoOn = canGoOn,
            IsWhole = !canGoOn && _splits[^1].Number < InputLimits.RowsAboveHeader,
        };
    }

    /// <summary>One way to split a line into cells.</summary>
    /// <param name="Line">The line as a row.</param>
    /// <param name="Cells">Its cells.</param>
    /// <param name="Format">Tells the separator.</param>
    /// <param name="Number">Counts the lines that are not blank.</param>
    private sealed record Split(HeldRow Line, string[] Cells, string Format, int Number)
    {
        public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

        public bool HasNumbers => Array.Exists(Cells, cell => Numbers.Glance(cell) is not null);
    }
}
