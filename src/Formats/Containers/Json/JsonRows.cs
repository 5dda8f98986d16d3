using System.Text.Json;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>JSON records as they arrive: one after another, in an array, or in an array within one object.</summary>
/// <param name="input">The text.</param>
/// <param name="listStart">Where that array opens, if the text starts with such an object.</param>
/// <param name="context">The read.</param>
internal sealed class JsonRows(JsonInput input, int? listStart, ReadContext context) : RowSource
{
    private readonly JsonRecord _record = new();
    private JsonReaderState _state = new(JsonInput.Syntax);
    private long _lineOfFreshState = 1;
    private long _line = 1;
    private long _number;
    private bool _inList;
    private bool _inWrapper;
    private bool _isHeldBack;

    public override string Format => input.Describe("JSON");

    public override string Place => _inList && _number > 0 ? $"line {_line}, record {_number}" : $"line {_line}";

    public override bool HasNamedCells => _record.IsObject;

    /// <summary>
    /// The names and then the first row, which a table of wins needs. No row is a title to pass over.
    /// </summary>
    public override IEnumerable<string[]> HeaderCandidates()
    {
        do
        {
            if (!ReadFirstRecords())
                yield break;
        } while (_record.IsObject && NewHeader is null or []);

        var namesAreKeys = _record.IsObject && context.Options.Header is null;
        _isHeldBack = namesAreKeys;
        yield return namesAreKeys ? NewHeader! : ToArray();

        if (Read())
            yield return ToArray();
    }

    public override bool Read()
    {
        NewHeader = null;
        if (_isHeldBack)
        {
            _isHeldBack = false;
            return true;
        }

        if (!ReadRecord())
            return false;
        Width = _record.Width;
        NewHeader = _record.ChangedKeys();
        return true;
    }

    public override void Dispose() => _record.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => _record[column];

    /// <summary>A broken first line can be skipped like any other.</summary>
    private bool ReadFirstRecords()
    {
        for (var skipped = 0; ; skipped++)
        {
            try
            {
                return Read();
            }
            catch (BadRowException error) when (skipped < InputLimits.RowsAboveHeader)
            {
                context.Reject(error);
            }
        }
    }

    private bool ReadRecord()
    {
        while (true)
        {
            try
            {
                if (TryRead())
                    return true;
                if (input.Ended)
                    return false;
                input.Fill();
            }
            catch (JsonException error)
            {
                if (!input.TryMend())
                    throw Malformed(error);
            }
        }
    }

    /// <summary>Reads the next record, if all of it has arrived.</summary>
    private bool TryRead()
    {
        if (listStart is { } start)
            EnterWrapper(start);
        while (true)
        {
            _line = input.Line;
            var isOutside = !_inList && !_inWrapper;
            if (input.Ended && isOutside && input.Bytes.Trim(JsonInput.Space).IsEmpty)
                return false;

            var reader = input.NewReader(_state);
            if (!reader.Read())
                return false;
            _line = input.LineAt(reader.TokenStartIndex);

            switch (ReadFraming(ref reader))
            {
                case Token.Incomplete:
                    return false;
                case Token.Framing:
                    Commit(reader);
                    break;
                default:
                    return TryReadRecord(reader);
            }
        }
    }

    private void EnterWrapper(int start)
    {
        var reader = input.NewReader(_state);
        while (reader.BytesConsumed <= start)
            reader.Read();
        Commit(reader);
        listStart = null;
        _inWrapper = true;
        _inList = true;
    }

    /// <summary>Moves over the current token, if it is part of what surrounds the records.</summary>
    private Token ReadFraming(ref Utf8JsonReader reader)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.EndArray:
                _inList = false;
                return Token.Framing;
            case JsonTokenType.EndObject:
                _inWrapper = false;
                return Token.Framing;
            case JsonTokenType.PropertyName:
                return reader.TrySkip() ? Token.Framing : Token.Incomplete;
            case JsonTokenType.StartArray when !_inList:
                var ahead = reader;
                if (!ahead.Read())
                    return Token.Incomplete;
                _inList =
                    ahead.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray or JsonTokenType.EndArray;
                return _inList ? Token.Framing : Token.Record;
            default:
                return Token.Record;
        }
    }

    private bool TryReadRecord(Utf8JsonReader reader)
    {
        var end = reader;
        if (!end.TrySkip())
            return false;

        _number++;
        try
        {
            if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
                throw new BadRowException(
                    "a record is a single value.",
                    """Write it as an object, such as {"winner": "a", "loser": "b"}."""
                );
            _record.Read(ref reader);
            return true;
        }
        finally
        {
            Commit(end);
        }
    }

    private void Commit(in Utf8JsonReader reader)
    {
        _state = reader.CurrentState;
        input.Consume((int)reader.BytesConsumed);
    }

    private Exception Malformed(JsonException error)
    {
        var fault = JsonSyntaxError.Describe(error, input.Ended);
        input.Consume(input.Bytes.Length - input.Bytes.TrimStart(JsonInput.Space).Length);
        var isLines = !_inList && !_inWrapper;
        if (isLines && context.Options.SkipBadRows)
        {
            while (!input.Bytes.Contains((byte)'\n') && !input.Ended)
                input.Fill();
        }

        var lineBreak = input.Bytes.IndexOf((byte)'\n');
        var line = lineBreak < 0 ? input.Bytes : input.Bytes[..lineBreak];
        var spansLines = lineBreak >= 0 && line.TrimEnd(JsonInput.Space) is [(byte)'{'];
        if (!isLines || spansLines)
        {
            _line = _lineOfFreshState + (error.LineNumber ?? 0);
            _number++;
            return new BadInputException(fault, error);
        }

        _line = input.Line;
        var isAllThereIs = _number == 0 && input.Ended && input.Bytes[line.Length..].Trim(JsonInput.Space).IsEmpty;
        if (isAllThereIs && !context.Options.SkipBadRows)
            return new BadInputException(fault, error);

        // In JSON Lines the next line starts afresh.
        input.Consume(line.Length);
        _state = new JsonReaderState(JsonInput.Syntax);
        _lineOfFreshState = input.Line;
        return new BadRowException(fault, error);
    }

    private enum Token
    {
        /// <summary>More must arrive to tell.</summary>
        Incomplete,
        Framing,
        Record,
    }
}
