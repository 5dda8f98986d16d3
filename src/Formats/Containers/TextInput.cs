using System.Buffers;
using System.Text;
using System.Text.Unicode;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers;

/// <summary>
/// Decodes an input as it arrives. Unlike a StreamReader it never waits to fill a buffer, and never hides a bad byte.
/// </summary>
internal sealed class TextInput : IDisposable
{
    public const int ReadSize = 1 << 16;

    private readonly ReadContext _context;
    private readonly PooledBuffer<byte> _bytes = new();
    private readonly PooledBuffer<char> _chars = new();
    private Decoder? _decoder;
    private string? _encodingName;
    private bool _sawText;
    private bool _undecodable;
    private bool _isAtForeignByte;

    public TextInput(InputStream stream, ReadContext context)
    {
        Stream = stream;
        _context = context;
        var encoding = FromStart(stream.Start) ?? context.Options.Encoding;
        SawMultibyte = encoding is UTF8Encoding;
        if (encoding is not (null or UTF8Encoding))
            Use(encoding);
    }

    /// <summary>The text that has arrived and is not yet consumed.</summary>
    public Memory<char> Pending => _chars.Memory;

    public bool Ended { get; private set; }

    public InputStream Stream { get; }

    /// <summary>Whether the text has shown itself to be UTF-8, so that a bad byte is a fault.</summary>
    public bool SawMultibyte { get; set; }

    /// <summary>Whether all that has arrived is UTF-8, and more may come.</summary>
    public bool GoesOnInUtf8 => _decoder is null && !_undecodable && !_isAtForeignByte && !Ended;

    public string Describe(string format)
    {
        var packing = Stream.IsUnpacked ? "gzipped " : "";
        var encoding = _encodingName is null ? "" : " in " + _encodingName;
        return packing + format + encoding;
    }

    public void Consume(int count) => _chars.Consume(count);

    /// <summary>Consumes all that has arrived, and gives it as the bytes of UTF-8 that it was.</summary>
    public byte[] TakeUndecoded()
    {
        byte[] bytes = [.. Encoding.UTF8.GetBytes(_chars.Span.ToString()), .. _bytes.Span];
        _chars.Consume(_chars.Length);
        _bytes.Consume(_bytes.Length);
        return bytes;
    }

    /// <summary>Waits for more text. False at the end of the input.</summary>
    public bool Fill()
    {
        if (_chars.Length > InputLimits.RowLength)
            throw new BadInputException(
                $"a row is longer than {InputLimits.RowLength:N0} characters, which is the limit.",
                "Look for a quote that is never closed, or for missing line breaks."
            );
        var before = _chars.Length;
        while (_chars.Length == before && !Ended)
        {
            // The text before a bad byte is given out first, so that the error names the right line.
            if (_undecodable)
                throw new BadInputException(
                    $"the text is not valid {_encodingName ?? "UTF-8"}.",
                    "Save it as UTF-8.",
                    $"Or name its encoding with {ReadSetting.Encoding}."
                );
            var isFinal = !_isAtForeignByte && !ReadMore();
            Decode(isFinal);
            Ended = isFinal && !_undecodable;
            if (!_sawText && _chars.Length > 0)
            {
                _sawText = true;
                _chars.Consume(_chars.Span[0] == '\uFEFF' ? 1 : 0);
            }
        }

        return _chars.Length > before;
    }

    /// <summary>The first character at or after <paramref name="offset"/> that is not white space, or -1.</summary>
    public int PeekPastSpace(ref int offset)
    {
        while (offset < _chars.Length || Fill())
        {
            if (!char.IsWhiteSpace(_chars.Span[offset]))
                return _chars.Span[offset];
            offset++;
        }

        return -1;
    }

    /// <summary>Whether the text goes on with a word at an offset. It waits only while that is open.</summary>
    public bool HasAt(int offset, string word)
    {
        for (var i = 0; i < word.Length; i++)
        {
            var hasArrived = offset + i < _chars.Length || Fill();
            if (!hasArrived || _chars.Span[offset + i] != word[i])
                return false;
        }

        return true;
    }

    /// <summary>Waits for the line that starts at an offset. Its length with its break; zero at the end.</summary>
    public int PeekLine(int offset = 0)
    {
        var searched = offset;
        do
        {
            var text = _chars.Span;
            var found = text[searched..].IndexOfAny('\r', '\n');
            if (found >= 0)
            {
                var lineBreak = searched + found;
                var breakLength = text[lineBreak..].StartsWith("\r\n") ? 2 : 1;
                return lineBreak + breakLength - offset;
            }

            searched = text.Length;
        } while (Fill());
        return searched - offset;
    }

    /// <summary>Consumes a line, and gives it with its line break. Null at the end.</summary>
    public string? ReadLine()
    {
        var length = PeekLine();
        if (length == 0)
            return null;
        var line = _chars.Span[..length].ToString();
        Consume(length);
        if (line[^1] == '\r')
            SkipLineFeed();
        return line;
    }

    /// <summary>Call after a row that ended in a carriage return, whose line feed may arrive later.</summary>
    public void SkipLineFeed()
    {
        if ((_chars.Length > 0 || Fill()) && _chars.Span[0] == '\n')
            Consume(1);
    }

    public void Dispose()
    {
        _bytes.Dispose();
        _chars.Dispose();
    }

    private static Encoding? FromStart(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0] or [> 0, 0, 0, 0] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF] or [0, 0, 0, > 0] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private bool ReadMore()
    {
        var count = Stream.Read(_bytes.Reserve(ReadSize)[..ReadSize]);
        _bytes.Advance(count);
        return count > 0;
    }

    private void Use(Encoding encoding)
    {
        _decoder = encoding.GetDecoder();
        _decoder.Fallback = DecoderFallback.ExceptionFallback;
        _encodingName = encoding.WebName;
    }

    private void Decode(bool isFinal)
    {
        if (_decoder is null)
            DecodeUtf8(isFinal);
        if (_decoder is null)
            return;
        try
        {
            _chars.Advance(_decoder.GetChars(_bytes.Span, _chars.Reserve(_bytes.Length + 4), isFinal));
            _bytes.Consume(_bytes.Length);
        }
        catch (DecoderFallbackException)
        {
            _undecodable = true;
        }
    }

    private void DecodeUtf8(bool isFinal)
    {
        var free = _chars.Reserve(_bytes.Length);
        var status = Utf8.ToUtf16(
            _bytes.Span,
            free,
            out var read,
            out var written,
            replaceInvalidSequences: false,
            isFinal
        );
        _bytes.Consume(read);
        _chars.Advance(written);
        SawMultibyte |= read != written;
        if (status != OperationStatus.InvalidData)
            return;

        // Text that has been ASCII so far reads the same in the code page that spreadsheets on Windows most often use.
        _undecodable = SawMultibyte || _context.Options.PlainTextOnly;
        if (_undecodable)
            return;

        // Once rows are being read, those before the byte go first, so that no warning's turn depends on the buffers.
        _isAtForeignByte = written > 0 && _context.Notices.Understood is not null;
        if (_isAtForeignByte)
            return;
        Use(CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
        _context.Warn(
            "encoding",
            "the text is not UTF-8, and is read as Windows-1252.",
            $"If names look wrong, name the encoding with {ReadSetting.Encoding}."
        );
    }
}
