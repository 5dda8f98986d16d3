using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Bulk;

/// <summary>
/// Reads the middle of a long CSV of pairs. It knows no layout: the first row with each <see cref="RowKey"/> goes
/// through the plain reading, stages and checks, and later ones repeat what that did. Other threads only find the keys.
/// Rows take effect in order on this one, so the number of cores changes nothing.
/// </summary>
/// <param name="rows">The reading.</param>
/// <param name="readRow">Reads a row in the plain way. False if it was a bad one, and skipped.</param>
internal sealed class BulkReader(RepeatableRows rows, Func<Row, bool> readRow)
{
    /// <summary>Once one row in so many needs the plain reading and teaches nothing, that alone is quicker.</summary>
    private const int RareRows = 3;

    private readonly ReadContext _context = rows.Layout.Table.Context;
    private readonly ICellStep[] _cellSteps = [.. rows.Layout.Table.CellSteps];
    private PlainNumbers _numbers = new(pointIsDecimal: false);

    /// <summary>For each spelling, its item's id plus one.</summary>
    private int[] _items = [];

    private RowEffect?[] _effects = [];
    private Pair[] _wins = [];
    private CsvChunk? _chunk;
    private int _row;
    private long _linesBeforeCounted;
    private int _countedBytes;

    /// <summary>The lines that this reader has passed, up to its current row.</summary>
    public long LinesRead
    {
        get
        {
            if (_chunk is null)
                return _linesBeforeCounted;
            var start = _chunk.StartOf(_row);
            _linesBeforeCounted += CsvChunk.CountLines(_chunk.Text[_countedBytes..start]);
            _countedBytes = start;
            return _linesBeforeCounted;
        }
    }

    /// <summary>Goes on from the start of a row for as long as it can, and leaves the input at the start of one.</summary>
    public void Read(TextInput text, char separator, bool suggestsDecimalComma)
    {
        var decimalMark = _context.Options.DecimalMark ?? (suggestsDecimalComma ? ',' : '.');
        _numbers = new PlainNumbers(pointIsDecimal: decimalMark == '.');
        var keys = new RowKeys(rows, _numbers);
        using var chunks = new CsvChunks(text, separator, _context.Options.Bulk!, keys.FindAll);
        var isWorthwhile = true;
        while (isWorthwhile && chunks.Next() is { } chunk)
        {
            var linesAfter = _linesBeforeCounted + chunk.LineCount;
            _chunk = chunk;
            _countedBytes = 0;
            isWorthwhile = ReadChunk(chunk, keys);
            _chunk = null;
            _linesBeforeCounted = linesAfter;
        }
    }

    private bool ReadChunk(CsvChunk chunk, RowKeys keys)
    {
        var plainRows = 0;
        var fruitless = 0;
        if (_wins.Length < chunk.RowCount)
            _wins = new Pair[2 * chunk.RowCount];
        _row = 0;
        while (!TryRepeat(chunk.Keys))
        {
            // The key may have been added since the chunk was split.
            var key = keys.FindOrAdd(chunk, _row);
            chunk.Keys[_row] = key;
            MakeRoom(keys);
            if (TryRepeat(chunk.Keys[..(_row + 1)]))
                continue;

            plainRows++;
            fruitless += ReadAndLearn(new ChunkRow(chunk, _row), key) ? 0 : 1;
            _row++;
        }

        _context.RepeatedRows += chunk.RowCount - plainRows;
        return RareRows * (fruitless - 1) < chunk.RowCount;
    }

    /// <summary>Goes on to the end of the keys. False if it stops at a row whose effect is not known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRepeat(ReadOnlySpan<RowKey> keys)
    {
        var wins = _wins;
        var waiting = 0;
        var row = _row;
        for (; row < keys.Length; row++)
        {
            var key = keys[row];
            if (key.Result < 0 || _effects[key.Result] is not { } effect)
                break;
            var first = ItemOf(key.First);
            var second = ItemOf(key.Second);
            if ((first | second) < 0 || first == second)
                break;
            if (effect.IsSingleWin)
            {
                wins[waiting++] = effect.RepeatWin(_context, first, second);
                continue;
            }

            PassWins(waiting, row);
            waiting = 0;
            if (!TrySetValues(effect))
                break;
            effect.Repeat(_context, first, second);
        }

        PassWins(waiting, row);
        return row == keys.Length;
    }

    /// <summary>Gives the context the current row's optional columns. False if they need the plain reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TrySetValues(RowEffect effect)
    {
        _context.Restore(effect.Values);
        if (effect.IsFiltered)
            return true;
        foreach (var step in _cellSteps)
        {
            if (!step.TryRead(_chunk!, _chunk!.FirstCellOf(_row), _numbers))
                return false;
        }

        return true;
    }

    /// <summary>Passes on the wins that wait, which brings the reader to a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassWins(int count, int row)
    {
        _row = row;
        if (count > 0)
            _context.PassWins(_wins.AsSpan(0, count));
    }

    /// <summary>Negative until it is known.</summary>
    private int ItemOf(int spelling) => _items[RowKeys.IndexOf(spelling)] - 1;

    private void MakeRoom(RowKeys keys)
    {
        if (_items.Length < keys.IndexLimit)
            Array.Resize(ref _items, 2 * keys.IndexLimit);
        if (_effects.Length < keys.ResultLimit)
            Array.Resize(ref _effects, 2 * keys.ResultLimit);
    }

    /// <summary>False if the row showed nothing that would spare a later one the plain reading.</summary>
    private bool ReadAndLearn(Row row, RowKey key)
    {
        var effect = new RowEffect();
        var rowsBefore = _context.Rows;
        var filteredBefore = _context.Filtered;
        var noticesBefore = _context.Notices.Count;
        var findingsBefore = rows.Layout.Findings;
        _context.Recording = effect;
        var isGood = readRow(row);
        _context.Recording = null;
        if (rows.Layout.Findings != findingsBefore)
        {
            Array.Clear(_effects);
            return true;
        }

        if (key.Result < 0 || !isGood || _context.Rows == rowsBefore)
            return false;
        var sides = rows.Layout.Sides;
        var hasNewItem = LearnItem(key.First, row[sides.First]) | LearnItem(key.Second, row[sides.Second]);
        var first = ItemOf(key.First);
        var second = ItemOf(key.Second);

        // A row that drew a warning may draw another.
        var isOrdinary = (first | second) >= 0 && first != second && _context.Notices.Count == noticesBefore;
        if (!isOrdinary || _effects[key.Result] is not null || !rows.StandsForItsKey(row))
            return hasNewItem;
        var values = rows.SetsValues ? _context.Save() : null;
        effect.Complete(_context, first, _context.Filtered > filteredBefore, values);
        _effects[key.Result] = effect;
        return true;
    }

    private bool LearnItem(int spelling, ReadOnlySpan<char> name)
    {
        if (ItemOf(spelling) >= 0 || rows.ItemOf(name) is not { } item)
            return false;
        _items[RowKeys.IndexOf(spelling)] = item + 1;
        return true;
    }
}
