using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Writers;

/// <summary>Columns lined up with spaces. Cells are made safe for a terminal.</summary>
internal sealed class TextTable(params TextColumn[] columns)
{
    private const int Gutter = 2;

    /// <summary>With no screen to fit, a longer cell pushes its own row out of line, and not every row.</summary>
    private const int WidestColumn = 48;

    /// <summary>Columns are left out before names get narrower than this.</summary>
    private const int RoomyName = 24;

    /// <summary>It holds a run's id.</summary>
    private const int NarrowestName = 12;

    private readonly List<string[]> _rows = [Array.ConvertAll(columns, column => column.Title)];

    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(cells, SafeText.ForTerminal));

    /// <param name="output">Where to write.</param>
    /// <param name="screenWidth">With none, as for a file or a pipe, nothing is shortened or left out.</param>
    public void Write(TextWriter output, int? screenWidth = null)
    {
        var widths = ContentWidths();
        if (screenWidth is not { } room)
        {
            foreach (ref var width in widths.AsSpan())
                width = Math.Min(width, WidestColumn);
            _rows.ForEach(row => WriteLine(output, row, widths));
            return;
        }

        var leftOut = LeaveOutColumns(widths, room);
        var nameWidth = room;
        while (nameWidth > NarrowestName && LineWidth(widths, nameWidth) > room)
            nameWidth--;
        WriteNarrowed(output, Narrowed(widths, nameWidth));

        var note = $"Left out for lack of room: {string.Join(", ", leftOut.Distinct())}.";
        foreach (var line in leftOut.Count > 0 ? WordWrap.Lines(note, room) : [])
            output.Write(line + '\n');
    }

    /// <summary>A column of width 0 is not shown.</summary>
    private int[] ContentWidths()
    {
        var widths = new int[columns.Length];
        foreach (var row in _rows)
        {
            for (var column = 0; column < row.Length; column++)
                widths[column] = Math.Max(widths[column], ShortNames.WidthOf(row[column]));
        }

        return widths;
    }

    private int[] Narrowed(int[] widths, int nameWidth) =>
        [.. widths.Zip(columns, (width, column) => column.IsNumber ? width : Math.Min(width, nameWidth))];

    private int LineWidth(int[] widths, int nameWidth) =>
        Narrowed(widths, nameWidth).Where(width => width > 0).Sum(width => width + Gutter) - Gutter;

    /// <summary>Sets their widths to 0, and returns their titles.</summary>
    private List<string> LeaveOutColumns(int[] widths, int room)
    {
        var titles = new List<string>();
        var lastTurn = columns.Max(column => column.LeaveOutTurn);
        for (var turn = 1; turn <= lastTurn && LineWidth(widths, RoomyName) > room; turn++)
        {
            var leaving = columns.Index().Where(column => column.Item.LeaveOutTurn == turn).ToList();
            leaving.ForEach(column => widths[column.Index] = 0);

            // An interval's second column means nothing apart from its first.
            titles.AddRange(leaving.Select(column => column.Item.Title).Where(title => title != "to"));
        }

        return titles;
    }

    private void WriteNarrowed(TextWriter output, int[] widths)
    {
        var shortForms = new Dictionary<string, string>[columns.Length];
        foreach (var (index, column) in columns.Index())
        {
            var holdsNames = !column.IsNumber && !column.Wraps && widths[index] > 0;
            shortForms[index] = holdsNames ? ShortNames.Fit(_rows.Select(row => row[index]), widths[index]) : [];
        }

        foreach (var row in _rows)
        {
            string[] cells = [.. row.Select((cell, column) => shortForms[column].GetValueOrDefault(cell, cell))];
            foreach (var line in columns[^1].Wraps ? WordWrap.Lines(cells[^1], widths[^1]) : [cells[^1]])
            {
                cells[^1] = line;
                WriteLine(output, cells, widths);
                Array.Fill(cells, "");
            }
        }
    }

    private void WriteLine(TextWriter output, string[] cells, int[] widths)
    {
        // Spaces are written only once something follows them.
        var spaces = 0;
        for (var column = 0; column < cells.Length; column++)
        {
            if (widths[column] == 0)
                continue;
            var padding = Math.Max(0, widths[column] - ShortNames.WidthOf(cells[column]));
            var before = columns[column].IsNumber ? padding : 0;
            for (spaces += before; spaces > 0 && cells[column].Length > 0; spaces--)
                output.Write(' ');
            output.Write(cells[column]);
            spaces += padding - before + Gutter;
        }

        output.Write('\n');
    }
}
