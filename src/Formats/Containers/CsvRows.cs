using DistributedSampler.Core.Faults;
using nietras.SeparatedValues;

namespace DistributedSampler.Formats.Containers;

/// <summary>
/// Separated values, split by Sep. Sep waits until its buffer is full, which a live stream may never make it,
/// so it is given one batch of whole rows at a time.
/// </summary>
internal sealed class CsvRows(TextInput text, ReadOptions options) : RowSource
{
    // Sep takes any quote as opening a cell. One inside a plain cell, as in 12" pizza, hides behind this noncharacter.
    private const char StrayQuote = '\uFFFF';

    private static readonly char[] UsualSeparators = [',', '\t', ';', '|', ' '];

    private char _separator = options.Separator ?? ',';
    private SepReader? _batch;
    private int _batchLength;
    private long _linesBeforeBatch;
    private int _line = 1;
    private int _nextLine = 1;
    private bool _hasStrayQuotes;

    public override string Format =>
        text.Describe(
            _separator switch
            {
                ',' => "CSV",
                '\t' => "TSV",
                _ => $"CSV separated by '{_separator}'",
            }
        );

    public override string Place => $"line {_linesBeforeBatch + _line}";

    public override bool SuggestsDecimalComma => _separator == ';';

    public override IEnumerable<string[]> HeaderCandidates()
    {
        for (var tried = 0; tried < InputLimits.RowsAboveHeader && NextLineLength() is > 0 and var length; )
        {
            var line = text.Pending[..length].ToString();
            if (line.Contains('\0', StringComparison.Ordinal))
                throw new BadInputException("this is not a text file, nor a format that can be read. Save it as CSV.");
            if (!string.IsNullOrWhiteSpace(line) && (options.Header is null || line[0] != '#'))
            {
                tried++;
                foreach (var separator in SeparatorsIn(line))
                {
                    _separator = separator;
                    (_batchLength, _nextLine) = (length, 2);
                    yield return Split(line, separator);
                }
            }

            (_batchLength, _nextLine) = (length, 2);
        }
    }

    public override bool Read()
    {
        while (_batch is null || !_batch.MoveNext())
        {
            if (!OpenBatch())
                return false;
        }

        var row = _batch.Current;

        // With no header Sep's LineNumberFrom is one too high for the first row.
        (Width, _line, _nextLine) = (row.ColCount, _nextLine, row.LineNumberToExcl);
        return true;
    }

    public override void Dispose() => _batch?.Dispose();

    /// <summary>The cells of one line.</summary>
    public static string[] Split(string line, char separator)
    {
        if (!line.Contains('"', StringComparison.Ordinal))
            return line.Split(separator, StringSplitOptions.TrimEntries);
        using var reader = SepOptions(separator).FromText(line);
        reader.MoveNext();
        var cells = new string[reader.Current.ColCount];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = reader.Current[i].Span.Trim().ToString();
        return cells;
    }

    protected override ReadOnlySpan<char> Cell(int column)
    {
        var cell = _batch!.Current[column].Span;
        return _hasStrayQuotes && cell.Contains(StrayQuote) ? cell.ToString().Replace(StrayQuote, '"') : cell;
    }

    private static SepReaderOptions SepOptions(char separator, bool hasQuotes = true) =>
        new(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableFastFloat = true,
            Unescape = hasQuotes,
            Trim = hasQuotes ? SepTrim.Outer : SepTrim.None,
        };

    /// <summary>The separators to try, the most frequent first. A space is one only when nothing else is.</summary>
    private IEnumerable<char> SeparatorsIn(string line)
    {
        if (options.Separator is { } chosen)
            return [chosen];
        var present = Array.FindAll(UsualSeparators, separator =>
            separator != ' ' && line.Contains(separator, StringComparison.Ordinal)
        );
        if (present.Length == 0)
            return line.AsSpan().Trim().Count(' ') is 1 or 2 || line.Contains("\" \"", StringComparison.Ordinal)
                ? [',', ' ']
                : [','];
        return present.Length == 1 ? present : present.OrderByDescending(separator => line.AsSpan().Count(separator));
    }

    private int NextLineLength()
    {
        CloseBatch();
        return text.PeekLine();
    }

    private void CloseBatch()
    {
        _batch?.Dispose();
        _batch = null;
        var endedInReturn = _batchLength > 0 && text.Pending.Span[_batchLength - 1] == '\r';
        text.Consume(_batchLength);
        _linesBeforeBatch += _nextLine - 1;
        (_batchLength, _line, _nextLine) = (0, 1, 1);
        if (endedInReturn)
            text.SkipLineFeed();
    }

    private bool OpenBatch()
    {
        CloseBatch();
        while ((_batchLength = WholeRowsLength(text.Pending.Span)) == 0)
        {
            if (text.Ended)
                return false;
            text.Fill();
        }

        var rows = text.Pending[.._batchLength];
        _batch = SepOptions(_separator, rows.Span.Contains('"')).From(new MemoryReader(rows));
        return true;
    }

    /// <summary>The length of the rows that have arrived in full: up to the last line break outside quotes.</summary>
    private int WholeRowsLength(Span<char> pending)
    {
        var (whole, position) = (0, 0);
        while (true)
        {
            var quote = pending[position..].IndexOf('"');
            var plain = quote < 0 ? pending[position..] : pending.Slice(position, quote);
            if (plain.LastIndexOfAny('\r', '\n') is >= 0 and var lineBreak)
                whole = position + lineBreak + 1;
            if (quote < 0)
                return text.Ended ? pending.Length : whole;

            position += quote + 1;
            if (!StartsCell(pending[..(position - 1)]))
            {
                pending[position - 1] = StrayQuote;
                _hasStrayQuotes = true;
            }
            else if (!SkipQuoted(pending, ref position))
            {
                return text.Ended && whole == 0
                    ? throw new BadInputException(
                        "a quote is never closed. Close it, or write it twice inside a quoted cell."
                    )
                    : whole;
            }
        }
    }

    private bool StartsCell(ReadOnlySpan<char> before)
    {
        before = _separator == ' ' ? before : before.TrimEnd(' ');
        return before.IsEmpty || before[^1] == _separator || before[^1] is '\r' or '\n';
    }

    private static bool SkipQuoted(ReadOnlySpan<char> pending, ref int position)
    {
        while (pending[position..].IndexOf('"') is >= 0 and var quote)
        {
            position += quote + 1;
            if (position == pending.Length || pending[position] != '"')
                return true;
            position++;
        }

        return false;
    }

    private sealed class MemoryReader(ReadOnlyMemory<char> rest) : TextReader
    {
        public override int Peek() => rest.IsEmpty ? -1 : rest.Span[0];

        public override int Read(Span<char> buffer)
        {
            var count = Math.Min(buffer.Length, rest.Length);
            rest.Span[..count].CopyTo(buffer);
            rest = rest[count..];
            return count;
        }
    }
}
