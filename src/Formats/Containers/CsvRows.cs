using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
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

    private static readonly char[] UsualSeparators = [',', '\t', ';', '|'];

    private char _separator = options.Separator ?? ',';
    private SepReader? _batch;
    private int _batchLength;
    private long _linesBeforeBatch;
    private int _line = 1;
    private int _nextLine = 1;
    private bool _hasStrayQuotes;
    private BulkReader? _bulk;

    public override string Format => text.Describe(FormatName(_separator));

    public override string Place => $"line {_linesBeforeBatch + (_bulk?.LinesRead ?? 0) + _line}";

    public override bool SuggestsDecimalComma => _separator == ';';

    /// <summary>Makes a reader to take over between two batches, if the input proves long. It is asked once.</summary>
    public Func<BulkReader?>? NewBulkReader { get; set; }

    public override IEnumerable<string[]> HeaderCandidates()
    {
        var tried = 0;
        while (tried < InputLimits.RowsAboveHeader && TakeLine() is { } line)
        {
            if (line.Contains('\0', StringComparison.Ordinal))
                throw new BadInputException(
                    "this is not a text file, nor a format that can be read.",
                    "Save it as CSV."
                );

            var isCommentAboveData = options.Header is not null && line[0] == '#';
            if (string.IsNullOrWhiteSpace(line) || isCommentAboveData)
                continue;

            tried++;
            foreach (var separator in SeparatorsIn(line))
            {
                _separator = separator;
                yield return Split(line, separator);
            }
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

        Width = row.ColCount;

        // With no header Sep's LineNumberFrom is one too high for the first row.
        _line = _nextLine;
        _nextLine = row.LineNumberToExcl;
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

    private static string FormatName(char separator) =>
        separator switch
        {
            ',' => "CSV",
            '\t' => "TSV",
            _ => $"CSV separated by '{separator}'",
        };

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
        var present = Array.FindAll(UsualSeparators, separator => line.Contains(separator, StringComparison.Ordinal));
        if (present.Length > 0)
            return present.Length == 1
                ? present
                : present.OrderByDescending(separator => line.AsSpan().Count(separator));
        return MayBeSplitBySpaces(line) ? [',', ' '] : [','];
    }

    /// <summary>A line of many words is a title, unless they are quoted or a line beside it is split so.</summary>
    private bool MayBeSplitBySpaces(string line)
    {
        var spaces = line.AsSpan().Trim().Count(' ');
        if (spaces <= 2 || _separator == ' ' || line.Contains("\" \"", StringComparison.Ordinal))
            return spaces > 0;
        var nextLength = text.PeekLine(_batchLength);
        return text.Pending.Span.Slice(_batchLength, nextLength).Trim().Count(' ') >= spaces;
    }

    /// <summary>Makes the next line a batch of its own. Null at the end.</summary>
    private string? TakeLine()
    {
        CloseBatch();
        _batchLength = text.PeekLine();
        if (_batchLength == 0)
            return null;
        _nextLine = 2;
        return text.Pending[.._batchLength].ToString();
    }

    private void CloseBatch()
    {
        _batch?.Dispose();
        _batch = null;
        var endedInReturn = _batchLength > 0 && text.Pending.Span[_batchLength - 1] == '\r';
        text.Consume(_batchLength);
        _linesBeforeBatch += _nextLine - 1;
        _batchLength = 0;
        _line = 1;
        _nextLine = 1;
        if (endedInReturn)
            text.SkipLineFeed();
    }

    private void ReadInBulk()
    {
        if (NewBulkReader is null || options.Bulk is null || !text.Stream.IsLongerThan(options.Bulk.LeastBytes))
            return;
        var isRegular = text.GoesOnInUtf8 && !_hasStrayQuotes && _separator is '\t' or (> '"' and <= '~');
        _bulk = isRegular ? NewBulkReader() : null;
        NewBulkReader = null;
        _bulk?.Read(text, _separator, SuggestsDecimalComma);
    }

    private bool OpenBatch()
    {
        CloseBatch();
        ReadInBulk();
        var length = WholeRowsLength(text.Pending.Span);
        while (length == 0)
        {
            if (text.Ended)
                return false;
            text.Fill();
            length = WholeRowsLength(text.Pending.Span);
        }

        _batchLength = length;
        var rows = text.Pending[..length];
        _batch = SepOptions(_separator, rows.Span.Contains('"')).From(new MemoryReader(rows));
        return true;
    }

    /// <summary>The length of the rows that have arrived in full: up to the last line break outside quotes.</summary>
    private int WholeRowsLength(Span<char> pending)
    {
        var whole = 0;
        var position = 0;
        while (true)
        {
            var quote = pending[position..].IndexOf('"');
            var plain = quote < 0 ? pending[position..] : pending.Slice(position, quote);
            var lineBreak = plain.LastIndexOfAny('\r', '\n');
            if (lineBreak >= 0)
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
                if (text.Ended && whole == 0)
                    throw new BadInputException(
                        "a quote is never closed.",
                        "Close it, or write it twice inside a quoted cell."
                    );
                return whole;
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
        while (true)
        {
            var quote = pending[position..].IndexOf('"');
            if (quote < 0)
                return false;
            position += quote + 1;
            var isDoubled = position < pending.Length && pending[position] == '"';
            if (!isDoubled)
                return true;
            position++;
        }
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
