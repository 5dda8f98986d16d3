using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace DistributedSampler.Formats.Bulk;

/// <summary>Whole rows of separated values in UTF-8, and where their cells lie.</summary>
internal sealed class CsvChunk(byte separator)
{
    /// <summary>Bytes are looked at so many at a time, each as one bit of a word.</summary>
    private const int Stride = 64;

    private const byte Quote = (byte)'"';
    private const byte LineFeed = (byte)'\n';
    private const byte Return = (byte)'\r';

    /// <summary>Cell i lies between the bytes at [i] and [i + 1].</summary>
    private int[] _bounds = [];

    private int[] _firstCells = [];
    private RowKey[] _keys = [];
    private bool _hasReturns;

    /// <summary>The rows, and then spare room, so that a read of many bytes at once may run past their end.</summary>
    public byte[] Bytes { get; private set; } = [];

    public int Length { get; set; }

    public ReadOnlySpan<byte> Text => Bytes.AsSpan(0, Length);

    public int RowCount { get; private set; }

    public int LineCount { get; private set; }

    public bool IsAscii { get; private set; }

    public Span<RowKey> Keys => _keys.AsSpan(0, RowCount);

    public static int CountLines(ReadOnlySpan<byte> text)
    {
        var returns = text.Count(Return);
        return text.Count(LineFeed) + (returns == 0 ? 0 : returns - text.Count("\r\n"u8));
    }

    /// <summary>Room for so many bytes after <see cref="Length"/>.</summary>
    public Span<byte> Reserve(int count)
    {
        if (Length + count + Stride > Bytes.Length)
        {
            var larger = GC.AllocateUninitializedArray<byte>((2 * (Length + count)) + Stride);
            Text.CopyTo(larger);
            Bytes = larger;
        }

        return Bytes.AsSpan(Length, count);
    }

    /// <summary>
    /// Finds the cells. False unless the text is valid, its rows end in line feeds and its quotes enclose whole cells.
    /// </summary>
    public bool TrySplit()
    {
        IsAscii = Ascii.IsValid(Text);
        if (!IsAscii && !Utf8.IsValid(Text))
            return false;
        if (_bounds.Length < Length + 2)
        {
            _bounds = GC.AllocateUninitializedArray<int>(Bytes.Length);
            _firstCells = GC.AllocateUninitializedArray<int>(Bytes.Length);
        }

        Bytes.AsSpan(Length, Stride).Clear();
        if (!TryFindBounds(out var quotesLineBreaks))
            return false;
        _hasReturns = Text.Contains(Return);
        LineCount = quotesLineBreaks ? CountLines(Text) : RowCount;
        if (_keys.Length < RowCount)
            _keys = GC.AllocateUninitializedArray<RowKey>(2 * RowCount);
        return true;
    }

    /// <summary>Cells are numbered through the whole chunk. After the last row comes their count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstCellOf(int row) => _firstCells[row];

    public int StartOf(int row) => _bounds[_firstCells[row]] + 1;

    /// <summary>A cell as it is written, with any quotes and spaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Cell(int cell)
    {
        // Every row has a key made of its cells, and the checks of bounds would be a third of that work.
        ref var bytes = ref MemoryMarshal.GetArrayDataReference(Bytes);
        ref var bound = ref _bounds[cell + 1];
        var start = Unsafe.Subtract(ref bound, 1) + 1;
        var length = bound - start;
        if (_hasReturns && length > 0 && Unsafe.Add(ref bytes, bound - 1) == Return)
            length--;
        return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref bytes, start), length);
    }

    /// <summary>A quote within it is still doubled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Unquoted(int cell)
    {
        var written = Cell(cell);
        return written is [Quote, .. var inner, _] ? inner : written;
    }

    public string TextOf(int cell) =>
        Encoding.UTF8.GetString(Unquoted(cell)).Replace("\"\"", "\"", StringComparison.Ordinal).Trim();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Where(Vector256<byte> low, Vector256<byte> high, byte value)
    {
        var wanted = Vector256.Create(value);
        var lowBits = Vector256.Equals(low, wanted).ExtractMostSignificantBits();
        return ((ulong)Vector256.Equals(high, wanted).ExtractMostSignificantBits() << 32) | lowBits;
    }

    /// <summary>Each bit tells whether an odd number of bits are set up to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong RunningParity(ulong bits)
    {
        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        bits ^= bits << 16;
        return bits ^ (bits << 32);
    }

    /// <summary>The bytes that follow those of a mask, given the mask of the stride before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong After(ulong mask, ulong earlier) => (mask << 1) | (earlier >> (Stride - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFindBounds(out bool quotesLineBreaks)
    {
        var bounds = _bounds;
        var firstCells = _firstCells;
        var cells = 0;
        var rows = 0;
        bounds[0] = -1;
        firstCells[0] = 0;

        var quoted = 0UL;
        var quotedBreaks = 0UL;
        var misplaced = 0UL;
        var earlierEdges = ulong.MaxValue;
        var earlierClosing = 0UL;
        var earlierReturns = 0UL;
        for (var at = 0; at < Length; at += Stride)
        {
            var low = Vector256.Create(Bytes, at);
            var high = Vector256.Create(Bytes, at + (Stride / 2));
            var quotes = Where(low, high, Quote);
            var lineFeeds = Where(low, high, LineFeed);
            var returns = Where(low, high, Return);
            var ends = Where(low, high, separator) | lineFeeds;

            // An opening quote counts as quoted, and a closing one does not. A doubled quote closes and opens again.
            quoted = RunningParity(quotes) ^ (ulong)((long)quoted >> (Stride - 1));
            var closing = quotes & ~quoted;
            var edges = ends | quotes;
            misplaced |= quotes & quoted & ~After(edges, earlierEdges);
            misplaced |= After(closing, earlierClosing) & ~(edges | returns);
            misplaced |= After(returns & ~quoted, earlierReturns) & ~lineFeeds;
            quotedBreaks |= (lineFeeds | returns) & quoted;
            earlierEdges = edges;
            earlierClosing = closing;
            earlierReturns = returns & ~quoted;

            for (ends &= ~quoted; ends != 0; ends &= ends - 1)
            {
                var bit = BitOperations.TrailingZeroCount(ends);
                bounds[++cells] = at + bit;

                // Every cell writes the next row's start, and that of the row's last cell stays. This saves a branch.
                firstCells[rows + 1] = cells;
                rows += (int)(lineFeeds >> bit) & 1;
            }
        }

        RowCount = rows;
        quotesLineBreaks = quotedBreaks != 0;
        return misplaced == 0;
    }
}
