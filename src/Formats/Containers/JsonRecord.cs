using System.Text;
using System.Text.Json;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers;

/// <summary>The cells of one JSON object or array. A key keeps its column from record to record.</summary>
internal sealed class JsonRecord : IDisposable
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _columnOf = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> _keys = [];
    private readonly List<Range?> _cells = [];
    private readonly PooledBuffer<char> _text = new();
    private List<int> _columns = [];
    private List<int> _lastColumns = [];

    public int Width => _cells.Count;

    public bool IsObject { get; private set; }

    public ReadOnlySpan<char> this[int column] => _cells[column] is { } range ? _text.Span[range] : default;

    /// <summary>The keys by column, blank for those this record lacks; null if they are those of the record before.</summary>
    public string[]? ChangedKeys() =>
        !IsObject || _columns.SequenceEqual(_lastColumns)
            ? null
            : [.. _keys.Select((key, column) => _cells[column] is null ? "" : key)];

    /// <summary>Reads the object or array that starts at the reader's token, and has arrived in full.</summary>
    public void Read(ref Utf8JsonReader reader)
    {
        foreach (var column in _columns)
            _cells[column] = null;
        (_columns, _lastColumns) = (_lastColumns, _columns);
        _columns.Clear();
        _text.Consume(_text.Length);
        IsObject = reader.TokenType == JsonTokenType.StartObject;
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            var column = IsObject ? ReadKey(ref reader) : _columns.Count;
            if (column == InputLimits.Columns)
                throw new BadInputException(
                    $"the records have more than {InputLimits.Columns:N0} fields, which is the limit. Give one comparison a record."
                );
            if (column == _cells.Count)
                _cells.Add(null);
            if (_cells[column] is not null)
                throw new BadRowException($"the key {SafeText.Quote(_keys[column])} appears twice. Keep one.");
            var start = _text.Length;
            AppendValue(ref reader);
            _cells[column] = start.._text.Length;
            _columns.Add(column);
        }
    }

    public void Dispose() => _text.Dispose();

    private int ReadKey(ref Utf8JsonReader reader)
    {
        var key = Unescape(ref reader);
        if (!_columnOf.TryGetValue(key, out var column))
        {
            _keys.Add(key.ToString());
            _columnOf.Dictionary.Add(_keys[^1], column = _keys.Count - 1);
        }

        reader.Read();
        return column;
    }

    private void AppendValue(ref Utf8JsonReader reader)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.String:
                _text.Advance(Unescape(ref reader).Length);
                break;
            case JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False:
                _text.Advance(Encoding.UTF8.GetChars(reader.ValueSpan, _text.Reserve(reader.ValueSpan.Length)));
                break;
            case JsonTokenType.StartArray:
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    _text.Append([Row.ListMark]);
                    AppendValue(ref reader);
                }

                break;
            case JsonTokenType.StartObject:
                // An empty member: harmless in a column that is not used, and an error in one that is.
                _text.Append([Row.ListMark]);
                reader.TrySkip();
                break;
        }
    }

    private Span<char> Unescape(ref Utf8JsonReader reader)
    {
        var free = _text.Reserve(reader.ValueSpan.Length);
        try
        {
            return free[..reader.CopyString(free)];
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair, as in a prompt that was cut short. It stays in its escaped form.
            return free[..Encoding.UTF8.GetChars(reader.ValueSpan, free)];
        }
    }
}
