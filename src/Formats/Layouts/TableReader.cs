using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>Finds the header and its layout, then feeds the layout every row.</summary>
internal sealed class TableReader(RowSource rows, ReadContext context, CancellationToken cancel)
{
    private const int MostLayouts = 100;

    private readonly Dictionary<string, Layout> _layouts = [];

    public void Read()
    {
        if (FindHeader() is not { } layout)
            return;
        context.Understood(rows.Format, layout.Description);
        context.BeforeWait = () => layout.Pause();
        while (true)
        {
            try
            {
                if (!rows.Read())
                    break;
                if (rows.NewHeader is { } names && Find(names) is { } changed)
                    layout = changed;
                ReadRow(layout, rows);
            }
            catch (BadRowException error)
            {
                context.Reject(error);
            }

            cancel.ThrowIfCancellationRequested();
        }

        foreach (var used in _layouts.Values)
            used.Finish();
    }

    private void ReadRow(Layout layout, Row row)
    {
        var header = layout.Table.Header;
        var start = row[0];
        if (start.IsEmpty ? row.IsBlankFrom(1) : start[0] == '#' && row.Width == 1)
            return;

        // Files that were joined repeat their header, and "winner" must not become an item.
        if (start.TrimStart('\uFEFF').Equals(header.Names[0], StringComparison.OrdinalIgnoreCase) && RepeatsHeader(row, header))
            return;
        context.Rows++;
        if (row.Width < layout.LeastWidth || (row.Width > layout.MostWidth && !rows.HasNamedCells && !row.IsBlankFrom(layout.MostWidth)))
        {
            throw new BadRowException($"the row {SafeText.Quote(string.Join(", ", row.ToArray()))} has {SafeText.Counted(row.Width, "cell")}, and the header has {header.Width}. "
                + (row.Width < layout.LeastWidth ? "Complete the row, or delete it." : "Put quotes around a name that holds the separator."));
        }

        layout.Read(row);
    }

    private static bool RepeatsHeader(Row row, Header header)
    {
        for (var column = 1; column < header.Width; column++)
        {
            if (!row[column].Equals(header.Names[column], StringComparison.OrdinalIgnoreCase))
                return false;
        }

        return header.Width > 1;
    }

    private Layout? FindHeader()
    {
        (string[] Cells, string Place)? widest = null;
        foreach (var cells in rows.HeaderCandidates())
        {
            if (context.Options.Header is { } given)
            {
                if (cells.Length >= given.Count)
                    return Find(given) ?? throw Unrecognized(given, rows.Place);
            }
            else if (Find(cells) is { } layout)
            {
                return layout;
            }

            if (Filled(cells) > Filled(widest?.Cells ?? []))
                widest = (cells, rows.Place);
        }

        return widest is var (names, place) ? throw Unrecognized(names, place) : null;
    }

    private static int Filled(string[] cells) => cells.Count(cell => cell.Length > 0);

    private Layout? Find(IReadOnlyList<string> names)
    {
        var header = new Header(names);
        if (context.Options.Columns.All.Any(name => header.Named(name) is null))
            return null;
        var table = new Table(header, context, new Numbers(context.Options.DecimalMark, rows.SuggestsDecimalComma));
        var layout = SetLayoutFinder.FindListed(table) ?? PairLayoutFinder.FindWinnerLoser(table) ?? PairLayoutFinder.FindSides(table)
            ?? SetLayoutFinder.FindWholeSet(table);
        if (layout is null)
            return null;
        if (layout.Table.HasTwoMultipliers)
            throw new BadInputException("there is a column of counts and one of weights. Choose one with --count-column or --weight-column.");

        // JSON records may differ in keys that no layout uses, and must then share a layout and the rows it holds.
        if (_layouts.Count == MostLayouts && !_layouts.ContainsKey(layout.Description))
            throw new BadInputException($"the records come in more than {MostLayouts} layouts, which is the limit. Give them the same keys.");
        return _layouts.TryAdd(layout.Description, layout) ? layout : _layouts[layout.Description];
    }

    private BadInputException Unrecognized(IReadOnlyList<string> names, string place)
    {
        context.Place = () => place;
        var header = new Header(names);
        var columns = SafeText.QuoteSome(header.Names, 12);
        if (context.Options.Header is { } given && given.Count > names.Count)
            return new BadInputException($"--columns names {given.Count} columns, but no row has so many. Check it, or pass --separator.");
        if (context.Options.Columns.All.FirstOrDefault(name => header.Named(name) is null) is { } missing)
            return new BadInputException($"there is no column {SafeText.Quote(missing)}. The columns are {columns}.");
        return new BadInputException($"cannot tell who won from the columns {columns}. Call them winner,loser or left,right,winner"
            + (context.Options.PlainTextOnly ? "." : "; or point to them with --winner-column and --loser-column, or with --side-columns A,B and one of "
                + "--outcome-column, --score-columns and --wins-columns. If there is no header, give one, as in --columns winner,loser."));
    }
}
