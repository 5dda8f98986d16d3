using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Layouts;

/// <summary>Finds the header and its layout, then feeds the layout every row.</summary>
internal sealed class TableReader(RowSource rows, ReadContext context)
{
    private const int MostLayouts = 100;

    private readonly Dictionary<string, Layout> _layouts = [];

    /// <summary>A row of data that was read in the search for the header.</summary>
    private Row? _firstRow;

    private RowStep[] _steps = [];

    /// <summary>Whether the first rows show a known layout. Nothing is read into a sink.</summary>
    public static bool HasLayout(RowSource rows, ReadOptions options)
    {
        var names = new ItemNames();
        try
        {
            return new TableReader(rows, new ReadContext("", options, names, new DatasetBuilder(names))).FindHeader()
                is not null;
        }
        catch (Exception error) when (error is BadInputException or BadRowException)
        {
            return false;
        }
    }

    public void Read(CancellationToken cancel)
    {
        if (FindHeader() is not { } layout)
            return;
        context.Understood(rows.Format, layout.Description);
        BindStages(layout);
        context.BeforeWait = () => layout.Pause();
        while (true)
        {
            try
            {
                if (_firstRow is { } first)
                {
                    _firstRow = null;
                    ReadRow(layout, first);
                }

                while (rows.Read())
                {
                    if (rows.NewHeader is { } names && Find(names) is { } changed)
                    {
 layout = changed; BindStages(layout);
}
                    ReadRow(layout, rows);
                    cancel.ThrowIfCancellationRequested();
                }

                break;
            }
            catch (BadRowException error)
            {
                context.Reject(error);
            }
        }

        foreach (var used in _layouts.Values)
            used.Finish();
    }

    private void BindStages(Layout layout) =>
        _steps = [.. context.Options.Stages.Select(stage => stage.Bind(layout.Table)).OfType<RowStep>()];

    private void ReadRow(Layout layout, Row row)
    {
        var header = layout.Table.Header;
        var start = row[0];
        if (start.IsEmpty ? row.IsBlankFrom(1) : start[0] == '#' && row.Width == 1)
            return;

        // Files that were joined repeat their header, and "winner" must not become an item.
        if (
            start.TrimStart('\uFEFF').Equals(header.Names[0], StringComparison.OrdinalIgnoreCase)
            && RepeatsHeader(row, header)
        )
            return;
        context.Rows++;
        if (
            row.Width < layout.LeastWidth
            || (row.Width > header.Width && !rows.HasNamedCells && !row.IsBlankFrom(header.Width))
        )
        {
            throw new BadRowException(
                $"the row {SafeText.Quote(string.Join(", ", row.ToArray()))} has {SafeText.Counted(row.Width, "cell")}, and the header has {header.Width}. "
                    + (
                        row.Width < layout.LeastWidth
                            ? "Complete the row, or delete it."
                            : "Put quotes around a name that holds the separator."
                    )
            );
        }

        foreach (var step in _steps)
        {
            if (!step(row))
            {
                context.Filtered++;
                return;
            }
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
        var earlier = new List<string[]>();
        foreach (var cells in rows.HeaderCandidates())
        {
            if (context.Options.Header is { } given)
            {
                if (cells.Length >= given.Count)
                {
                    _firstRow = new TextRow(cells);
                    return Find(given) ?? throw Unrecognized(given, rows.Place);
                }
            }
            else if ((Find(cells) ?? FindWinTable(earlier, cells)) is { } layout)
            {
                return layout;
            }

            earlier.Add(cells);
            if (Filled(cells) > Filled(widest?.Cells ?? []))
                widest = (cells, rows.Place);
        }

        return widest is var (names, place) ? throw Unrecognized(names, place) : null;
    }

    private static int Filled(string[] cells) => cells.Count(cell => cell.Length > 0);

    private Numbers NewNumbers() => new(context.Options.DecimalMark, rows.SuggestsDecimalComma);

    private Layout? FindWinTable(List<string[]> earlier, string[] cells)
    {
        // The line before may have been read with several separators.
        var layout = context.Options.Columns.All.Any()
            ? null
            : earlier
                .TakeLast(8)
                .Select(names => WinTableLayout.Find(names, cells, context, NewNumbers()))
                .FirstOrDefault(found => found is not null);
        _firstRow = layout is null ? null : new TextRow(cells);
        return layout is null ? null : Keep(layout);
    }

    private Layout? Find(IReadOnlyList<string> names)
    {
        var header = new Header(names);
        if (context.Options.Columns.All.Any(name => header.Named(name) is null))
            return null;
        var table = new Table(header, context, NewNumbers());
        var layout = context.Options.Columns is { Item: not null } or { Id: not null } or { Rank: not null }
            ? SetLayoutFinder.FindLong(table)
            : SetLayoutFinder.FindListed(table)
                ?? PairLayoutFinder.FindWinnerLoser(table)
                ?? PairLayoutFinder.FindSides(table, anyStem: false)
                ?? SetLayoutFinder.FindLong(table)
                ?? PairLayoutFinder.FindSides(table, anyStem: true)
                ?? SetLayoutFinder.FindWholeSet(table)
                ?? SetLayoutFinder.FindRanking(table)
                ?? SetLayoutFinder.FindAvailability(table);
        if (layout is { Table.HasTwoMultipliers: true })
            throw new BadInputException(
                "there is a column of counts and one of weights. Choose one with --count-column or --weight-column."
            );
        return layout is null ? null : Keep(layout);
    }

    /// <summary>JSON records may differ in keys that no layout uses, and must then share a layout and the rows it holds.</summary>
    private Layout Keep(Layout layout)
    {
        if (_layouts.Count == MostLayouts && !_layouts.ContainsKey(layout.Identity))
            throw new BadInputException(
                $"the records come in more than {MostLayouts} layouts, which is the limit. Give them the same keys."
            );
        return _layouts.TryAdd(layout.Identity, layout) ? layout : _layouts[layout.Identity];
    }

    private BadInputException Unrecognized(IReadOnlyList<string> names, string place)
    {
        context.Place = () => place;
        var header = new Header(names);
        var columns = SafeText.QuoteSome(header.Names, 12);
        if (context.Options.Header is { } given && given.Count > names.Count)
            return new BadInputException(
                $"--columns names {given.Count} columns, but no row has so many. Check it, or pass --separator."
            );
        if (context.Options.Columns.All.FirstOrDefault(name => header.Named(name) is null) is { } missing)
            return new BadInputException($"there is no column {SafeText.Quote(missing)}. The columns are {columns}.");
        return new BadInputException(
            $"cannot tell who won from the columns {columns}. Call them winner,loser or left,right,winner"
                + (
                    context.Options.PlainTextOnly
                        ? "."
                        : "; or point to them with --winner-column and --loser-column, or with --side-columns A,B and one of "
                            + "--outcome-column, --score-columns and --wins-columns. If there is no header, give one, as in --columns winner,loser."
                )
        );
    }
}
