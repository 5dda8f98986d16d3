using System.Runtime.CompilerServices;
using System.Text;

namespace DistributedSampler.Formats.Bulk;

/// <summary>A row as three numbers. Rows with the same result are read alike, whichever their items are.</summary>
/// <param name="First">The number of the spelling of one item.</param>
/// <param name="Second">That of the other.</param>
/// <param name="Result">The number of the values of all its <see cref="KeyPart"/>s; negative if it has no key.</param>
internal readonly record struct RowKey(int First, int Second, int Result)
{
    public static RowKey None => new(-1, -1, -1);
}

/// <summary>Gives rows their keys. Any thread may look keys up, and one may add them.</summary>
internal sealed class RowKeys(RepeatableRows rows, PlainNumbers numbers)
{
    private const int Missing = ByteTable.Missing;
    private const int MostResults = 1 << 18;
    private const int MostSpellingBytes = 64 << 20;

    /// <summary>Set in the number of a spelling that, as an outcome, could only be an item's name.</summary>
    private const int OnlyAName = 1;

    /// <summary>The names of so many rows are fetched from a large table before any is looked up.</summary>
    private const int FetchedRows = 64;

    /// <summary>Cells that differ only in their quotes or the spaces at their ends have the same number.</summary>
    private readonly ByteTable _spellings = new();

    /// <summary>A tree, in which a node and the value of the next part give the next node. The root is 0.</summary>
    private readonly ByteTable _results = new();

    private readonly KeyPart[] _parts = rows.Parts;
    private readonly int _firstColumn = rows.Layout.Sides.First;
    private readonly int _secondColumn = rows.Layout.Sides.Second;
    private readonly int _width = rows.Layout.Table.Header.Width;
    private int _spellingBytes;

    /// <summary>Every spelling's <see cref="IndexOf"/> is below this.</summary>
    public int IndexLimit => _spellings.Count + 1;

    /// <summary>Every result's number is below this.</summary>
    public int ResultLimit => _results.Count + 1;

    public static int IndexOf(int spelling) => spelling >> 1;

    public void FindAll(CsvChunk chunk)
    {
        var isLarge = _spellings.IsLarge;
        var batch = isLarge ? FetchedRows : chunk.RowCount;
        for (var start = 0; start < chunk.RowCount; start += batch)
        {
            var end = Math.Min(start + batch, chunk.RowCount);
            if (isLarge)
                FetchNames(chunk, start, end);
            FindNames(chunk, start, end);
        }

        if (_parts.Length > 0)
            FindResults(chunk);
    }

    /// <summary>A row that is misshapen, or that comes when there is no more room, still has no key.</summary>
    public RowKey FindOrAdd(CsvChunk chunk, int row)
    {
        if (!Fits(chunk, row))
            return RowKey.None;
        var cell = chunk.FirstCellOf(row);
        var first = Spelling(chunk, cell + _firstColumn, adds: true);
        var second = Spelling(chunk, cell + _secondColumn, adds: true);
        if ((first | second) < 0)
            return RowKey.None;
        return new RowKey(first, second, _parts.Length == 0 ? 0 : Result(chunk, cell, first, second, adds: true));
    }

    private static ReadOnlySpan<byte> PlainestSpelling(string text)
    {
        if (text.Contains('"', StringComparison.Ordinal))
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        var bytes = new byte[Encoding.UTF8.GetByteCount(text) + ByteTable.ShortKey];
        return bytes.AsSpan(0, Encoding.UTF8.GetBytes(text, bytes));
    }

    private bool Fits(CsvChunk chunk, int row)
    {
        var past = chunk.FirstCellOf(row) + _width;
        var end = chunk.FirstCellOf(row + 1);
        while (past < end && chunk.Unquoted(past).IsEmpty)
            past++;
        return past == end;
    }

    /// <summary>The result is left at the root, or missing if a name is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindNames(CsvChunk chunk, int start, int end)
    {
        var keys = chunk.Keys[..end];
        var spellings = _spellings;
        for (var row = start; row < keys.Length; row++)
        {
            var cell = chunk.FirstCellOf(row);
            if (cell + _width != chunk.FirstCellOf(row + 1) && !Fits(chunk, row))
            {
                keys[row] = RowKey.None;
                continue;
            }

            var first = spellings.Find(chunk.Cell(cell + _firstColumn));
            var second = spellings.Find(chunk.Cell(cell + _secondColumn));
            keys[row] = new RowKey(first, second, Result: (first | second) >> 31);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindResults(CsvChunk chunk)
    {
        var keys = chunk.Keys;
        for (var row = 0; row < keys.Length; row++)
        {
            var (first, second, result) = keys[row];
            if (result == 0)
                keys[row] = new RowKey(
                    first,
                    second,
                    Result(chunk, chunk.FirstCellOf(row), first, second, adds: false)
                );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FetchNames(CsvChunk chunk, int start, int end)
    {
        for (var row = start; row < end; row++)
        {
            var cell = chunk.FirstCellOf(row);
            if (cell + _width > chunk.FirstCellOf(row + 1))
                continue;
            _spellings.Prefetch(chunk.Cell(cell + _firstColumn));
            _spellings.Prefetch(chunk.Cell(cell + _secondColumn));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Result(CsvChunk chunk, int cell, int first, int second, bool adds)
    {
        var node = 0;
        foreach (var part in _parts)
        {
            if (part.Kind == KeyKind.Order && OrderOf(chunk, cell, part) is >= 0 and var order)
            {
                node = Child(node, (2 * order) + 1, adds);
                continue;
            }

            // The value of a text is even, which keeps it apart from that of an order.
            var text = Spelling(chunk, cell + part.Column, adds);
            var value = 2 * text;
            if (part.Kind == KeyKind.Naming)
            {
                var firstName = part.First == _firstColumn ? first : Spelling(chunk, cell + part.First, adds);
                var secondName = part.Second == _secondColumn ? second : Spelling(chunk, cell + part.Second, adds);
                var sides = (text == firstName ? 1 : 0) | ((text == secondName ? 1 : 0) << 1);
                var isOnlyAName = (sides != 0 ? 1 : 0) & text & OnlyAName;
                value = (text | firstName | secondName) < 0 ? Missing : (4 * (text & (isOnlyAName - 1))) + sides;
            }

            node = Child(node, value, adds);
            if (part is { Kind: KeyKind.Order, First: not KeyPart.NoColumn })
                node = Child(node, Spelling(chunk, cell + part.First, adds), adds);
        }

        return node;
    }

    /// <summary>0, 1 or 2 for below, level and above; missing unless both cells are plain numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int OrderOf(CsvChunk chunk, int cell, KeyPart part)
    {
        var own = numbers.Parse(chunk.Unquoted(cell + part.Column));
        var other = part.First == KeyPart.NoColumn ? 0 : numbers.Parse(chunk.Unquoted(cell + part.First));
        return double.IsNaN(own + other) ? Missing : (own >= other ? 1 : 0) + (own > other ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Child(int node, int value, bool adds)
    {
        if ((node | value) < 0)
            return Missing;
        var child = _results.Find(node, value);
        if (child >= 0 || !adds || _results.Count == MostResults)
            return child;
        _results.Add(node, value, _results.Count + 1);
        return _results.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Spelling(CsvChunk chunk, int cell, bool adds)
    {
        var number = _spellings.Find(chunk.Cell(cell));
        return number >= 0 || !adds ? number : AddSpelling(chunk, cell);
    }

    private int AddSpelling(CsvChunk chunk, int cell)
    {
        if (_spellingBytes > MostSpellingBytes)
            return Missing;
        var text = chunk.TextOf(cell);
        var plainest = PlainestSpelling(text);
        var number = _spellings.Find(plainest);
        if (number < 0)
        {
            number = (IndexLimit << 1) | (rows.IsOnlyAName(text) ? OnlyAName : 0);
            Add(plainest, number);
        }

        if (!plainest.SequenceEqual(chunk.Cell(cell)))
            Add(chunk.Cell(cell), number);
        return number;
    }

    private void Add(ReadOnlySpan<byte> spelling, int number)
    {
        _spellings.Add(spelling, number);
        _spellingBytes += spelling.Length + ByteTable.ShortKey;
    }
}
