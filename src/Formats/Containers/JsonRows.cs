using System.Text;
using System.Text.Json;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers;

/// <summary>JSON records as they arrive: one object, JSON Lines, an array, or an array under a key such as "comparisons".</summary>
internal sealed class JsonRows(TextInput text, ReadOptions options) : RowSource
{
    private static readonly string[] WrapperKeys =
    [
        "comparisons",
        "data",
        "rows",
        "records",
        "results",
        "matches",
        "games",
        "votes",
        "battles",
    ];

    private static readonly JsonReaderOptions Syntax = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = InputLimits.JsonDepth,
    };

    private readonly PooledBuffer<byte> _bytes = new();
    private readonly JsonRecord _record = new();
    private JsonReaderState _state = new(Syntax);
    private long _line = 1;
    private long _nextLine = 1;
    private long _number;
    private bool _inList;
    private bool _inWrapper;
    private bool _held;
    private bool _ended;

    public override string Format => text.Describe("JSON");

    public override string Place => _inList && _number > 0 ? $"line {_line}, record {_number}" : $"line {_line}";

    public override bool HasNamedCells => _record.IsObject;

    /// <summary>Looks past the bracket, since a CSV's title or first column may start with one too.</summary>
    public static bool Recognizes(TextInput text)
    {
        var offset = 0;
        var first = text.PeekPastSpace(ref offset);
        offset++;
        return first == '{' || (first == '[' && text.PeekPastSpace(ref offset) is '{' or '[' or ']' or '"' or -1);
    }

    public override IEnumerable<string[]> HeaderCandidates()
    {
        while (Read())
        {
            if (_record.IsObject && NewHeader is null)
                continue;
            _held = _record.IsObject && options.Header is null;
            yield return NewHeader ?? ToArray();

            // A record is data, never a title, so it must not be passed over.
            if (_record.IsObject || _number == 2)
                yield break;
            _held = false;
        }
    }

    public override bool Read()
    {
        if (_held)
        {
            (_held, NewHeader) = (false, null);
            return true;
        }

        try
        {
            while (!TryRead())
            {
                if (_ended)
                    return false;
                Fill();
            }
        }
        catch (JsonException error)
        {
            throw Malformed(error);
        }

        (Width, NewHeader) = (_record.Width, _record.ChangedKeys());
        return true;
    }

    public override void Dispose()
    {
        _bytes.Dispose();
        _record.Dispose();
    }

    protected override ReadOnlySpan<char> Cell(int column) => _record[column];

    private void Fill()
    {
        if (_bytes.Length > InputLimits.RowLength)
            throw new BadInputException(
                $"a record is longer than {InputLimits.RowLength:N0} bytes, which is the limit. Give an array of records, or one record a line."
            );
        _ended = text.Pending.IsEmpty && !text.Fill();
        var chars = text.Pending.Span;
        _bytes.Advance(Encoding.UTF8.GetBytes(chars, _bytes.Reserve(Encoding.UTF8.GetByteCount(chars))));
        text.Consume(chars.Length);
    }

    /// <summary>Reads the next record, if all of it has arrived.</summary>
    private bool TryRead()
    {
        while (true)
        {
            var reader = new Utf8JsonReader(_bytes.Span, _ended, _state);
            _line = _nextLine;
            if ((_ended && !_inList && !_inWrapper && _bytes.Span.Trim(" \t\r\n"u8).IsEmpty) || !reader.Read())
                return false;
            _line += _bytes.Span[..(int)reader.TokenStartIndex].Count((byte)'\n');

            var framing = reader;
            if (TryReadFraming(ref framing) is not { } isFraming)
                return false;
            if (isFraming)
            {
                Commit(framing);
                continue;
            }

            var end = reader;
            if (!end.TrySkip())
                return false;
            _number++;
            try
            {
                if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
                    throw new BadRowException(
                        "a record is a single value. Write it as an object, such as {\"winner\": \"a\", \"loser\": \"b\"}."
                    );
                _record.Read(ref reader);
                return true;
            }
            finally
            {
                Commit(end);
            }
        }
    }

    /// <summary>Moves over what surrounds the records. False if the token starts a record; null if more must arrive to tell.</summary>
    private bool? TryReadFraming(ref Utf8JsonReader reader)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.EndArray:
                _inList = false;
                return true;
            case JsonTokenType.EndObject:
                _inWrapper = false;
                return true;
            case JsonTokenType.PropertyName:
                return reader.TrySkip() ? true : null;
            case JsonTokenType.StartArray when !_inList:
                var opensList = OpensList(reader);
                _inList = opensList == true;
                return opensList;
            case JsonTokenType.StartObject when !_inList && _number == 0:
                return TryEnterWrapper(ref reader);
            default:
                return false;
        }
    }

    private bool? TryEnterWrapper(ref Utf8JsonReader reader)
    {
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.EndObject)
                return false;
            var isWrapperKey = WrapperKeys.Contains(
                Encoding.UTF8.GetString(reader.ValueSpan),
                StringComparer.OrdinalIgnoreCase
            );
            if (!reader.Read())
                return null;
            if (
                isWrapperKey
                && reader.TokenType == JsonTokenType.StartArray
                && OpensList(reader) is not false and var opensList
            )
            {
                _inList = _inWrapper = opensList == true;
                return opensList;
            }

            if (!reader.TrySkip())
                return null;
        }

        return null;
    }

    private static bool? OpensList(Utf8JsonReader reader) =>
        reader.Read()
            ? reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray or JsonTokenType.EndArray
            : null;

    private void Commit(in Utf8JsonReader reader)
    {
        _state = reader.CurrentState;
        Consume((int)reader.BytesConsumed);
    }

    private void Consume(int count)
    {
        _nextLine += _bytes.Span[..count].Count((byte)'\n');
        _bytes.Consume(count);
    }

    private Exception Malformed(JsonException error)
    {
        var cause = $"the JSON is not valid: {SafeText.ForTerminal(error.Message.Split(" LineNumber:")[0])}";
        if (_inList || _inWrapper)
        {
            _number++;
            return new BadInputException(cause, error);
        }

        // In JSON Lines the next line starts afresh.
        Consume(_bytes.Length - _bytes.Span.TrimStart(" \t\r\n"u8).Length);
        _line = _nextLine;
        while (options.SkipBadRows && !_bytes.Span.Contains((byte)'\n') && !_ended)
            Fill();
        Consume(_bytes.Span.IndexOf((byte)'\n') is >= 0 and var end ? end : _bytes.Length);
        _state = new JsonReaderState(Syntax);
        return new BadRowException(cause, error);
    }
}
