using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Choosing;

namespace DistributedSampler.Formats.Layouts;

/// <summary>
/// Finds the header, holds the first rows until their reading is chosen, and then feeds it every row. A live input is
/// never held up: before the reader would wait, it chooses by the rows that it has.
/// </summary>
internal sealed class TableReader
{
    private readonly RowSource _rows;
    private readonly ReadContext _context;
    private readonly RowCursor _cursor;
    private readonly Numbers _numbers;
    private readonly RowPlans _plans;
    private RowPlan? _plan;
    private bool _hasRecords;
    private bool _hasEnded;

    public TableReader(RowSource rows, ReadContext context)
    {
        _rows = rows;
        _context = context;
        _cursor = new RowCursor(rows);
        _numbers = new Numbers(context.Options.DecimalMark, () => _cursor.SuggestsDecimalComma);
        _plans = new RowPlans(rows, context, _cursor, _numbers);
    }

    /// <summary>Whether the first rows show a known layout. Nothing is read into a sink.</summary>
    public static bool HasLayout(RowSource rows, ReadOptions options)
    {
        var names = new ItemNames();
        var quiet = options with { Notify = null, ReadsToEnd = true };
        var reader = new TableReader(rows, new ReadContext("", quiet, names, new DatasetBuilder(names)));
        try
        {
            return reader.FindsLayout();
        }
        catch (Exception error) when (error is BadInputException or BadRowException)
        {
            return false;
        }
    }

    public void Read(CancellationToken cancel)
    {
        _context.Place = () => _cursor.Place;
        if (new HeaderSearch(_rows, _context, _numbers).Find() is not { } heading)
            return;
        _hasEnded = !heading.CanGoOn;
        if (!_context.Options.ReadsToEnd)
            _context.BeforeWait = () => BeforeWait(heading);
        var peeked = _rows.PeekRows(InputLimits.RowsAhead);
        _hasRecords = heading.Line.Keys is not null && _context.Options.Header is null && peeked is null;
        if (peeked is null)
            LookAhead(heading);
        if (_plan is null)
            Start(heading, peeked ?? []);
        if (_rows is CsvRows csv && _context.Options.ReadsToEnd)
            csv.NewBulkReader = NewBulkReader;
        ReadRest(cancel);
        foreach (var plan in _plans.All)
            plan.Layout.Finish();
    }

    private bool FindsLayout()
    {
        if (new HeaderSearch(_rows, _context, _numbers).Find() is not { } heading)
            return false;
        _hasEnded = !heading.CanGoOn;
        var byNames = LayoutFinders.FirstFor(new Table(new Header(heading.Names), _context, _numbers, Sample.None));
        if (byNames is { IsHint: false })
            return true;
        LookAhead(heading);
        var mended = heading.Mend(_context.Options, _hasEnded, _rows.HasNamedCells);
        var sample = new Sample(mended.FilledRows, _hasEnded);
        var table = new Table(new Header(mended.Names), _context, _numbers, sample);
        return new LayoutChooser(table, _cursor).Choose() is not null;
    }

    /// <summary>Holds rows until there are enough, or until a wait has forced the choice.</summary>
    private void LookAhead(Heading heading)
    {
        var held = heading.Rows;
        var keys = _hasRecords ? heading.Line.Keys : null;
        var size = 0;
        while (!_hasEnded && held.Count < InputLimits.RowsAhead && size < InputLimits.CharactersAhead)
        {
            try
            {
                _hasEnded = !_rows.Read();
            }
            catch (Exception error) when (error is BadInputException or BadRowException && _plan is null)
            {
                // The rows before a fault are passed on before it is raised.
                held.Add(new HeldRow([], _rows) { Fault = error });
                if (error is BadRowException && _context.Options.SkipBadRows)
                    continue;
                return;
            }
            catch (BadRowException error)
            {
                _context.Reject(error);
                return;
            }

            if (_hasEnded)
                return;
            if (_plan is not null)
            {
                ReadRow(_rows, _rows.NewHeader);
                return;
            }

            keys = _hasRecords ? _rows.NewHeader ?? keys : null;
            held.Add(new HeldRow(_rows.ToArray(), _rows) { Keys = keys });
            size += held[^1].Size;
        }
    }

    private void BeforeWait(Heading heading)
    {
        // A fault must get its place here, since the container that is waiting would add its own.
        try
        {
            if (_plan is null && heading.Rows.Exists(row => row.Fault is not null || !row.IsBlankFrom(0)))
                Start(heading, []);
            foreach (var plan in _plans.All)
                plan.Layout.Pause();
        }
        catch (BadInputException error)
        {
            throw _context.Located(error.Fault, error);
        }
    }

    /// <summary>Chooses the reading, and passes on the rows that were held.</summary>
    private void Start(Heading found, IReadOnlyList<Row> peeked)
    {
        var isWhole = found.CanGoOn ? _hasEnded : found.IsWhole;
        var heading = found.Mend(_context.Options, isWhole, _rows.HasNamedCells);
        var rows = heading.Rows.FindAll(row => row.Fault is null);
        _cursor.Held = heading.Line;
        if (heading.Note is { } note)
            _context.Note(note.Cause, note.Remedies);
        _context.Options.Recorder?.Found(heading.Names, [.. rows, .. peeked], _rows.IsBulky);
        _plan = Plan(heading, rows, peeked, isWhole);
        if (!found.CanGoOn && !isWhole)
            throw new BadInputException(
                "cannot tell which character separates the cells.",
                $"Name it with {ReadSetting.Separator}."
            );
        string[]? keys = null;
        _context.BadRows.Expect(() => _plan.Trial.BadRows, () => _plan.Alternatives);
        foreach (var row in heading.Rows)
        {
            _cursor.Held = row;
            if (row.Fault is BadInputException fatal)
                throw fatal;
            if (row.Fault is BadRowException bad)
                _context.Reject(bad);
            else
                ReadRow(row, row.Keys == keys ? null : row.Keys);
            keys = row.Keys;
        }

        _cursor.Held = null;
        found.Rows.Clear();
    }

    private RowPlan Plan(Heading heading, List<HeldRow> rows, IReadOnlyList<Row> peeked, bool isWhole)
    {
        if (_context.Options.Header is { } given && heading.Line.Width < given.Count)
        {
            throw new BadInputException(
                $"{ReadSetting.Columns} names {given.Count} columns, but no row has so many.",
                "Check the names.",
                $"Or name the character between cells with {ReadSetting.Separator}."
            );
        }

        return _hasRecords
            ? _plans.ForRecords(heading.Line.Keys!, rows, isWhole)
            : _plans.ForTable(heading.Names, [.. rows, .. peeked], isWhole);
    }

    private void ReadRest(CancellationToken cancel)
    {
        while (!_hasEnded)
        {
            try
            {
                while (_rows.Read())
                {
                    ReadRow(_rows, _rows.NewHeader);
                    cancel.ThrowIfCancellationRequested();
                }

                _hasEnded = true;
            }
            catch (BadRowException error)
            {
                _context.Reject(error);
            }
        }
    }

    private BulkReader? NewBulkReader() =>
        _plan!.AsRepeatable() is { } rows ? new BulkReader(rows, row => ReadRow(row, null)) : null;

    /// <summary>False if the row was bad, and has been skipped.</summary>
    private bool ReadRow(Row row, string[]? newKeys)
    {
        try
        {
            if (newKeys is not null && _hasRecords)
                _plan = _plans.For(newKeys, row, _plan!);
            _plan!.Read(row);
            return true;
        }
        catch (BadRowException error)
        {
            _context.Reject(error, NamesIn(row));
            return false;
        }
    }

    private string[] NamesIn(Row row) => Array.ConvertAll(_plan!.Layout.ItemColumns, column => row[column].ToString());
}
