using System.Text;
using System.Text.Json;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>
/// The cells of one JSON object or array. A key keeps its column from record to record, and the keys of an object
/// within get columns of their own, such as score.home.
/// </summary>
internal sealed class JsonRecord : IDisposable
{
    private const int LongestNestedKey = 100;

    private readonly JsonColumn _root = new("", null);
    private readonly List<JsonColumn> _columns = [];
    private readonly List<JsonColumn> _filled = [];
    private readonly List<Range> _elements = [];
    private readonly PooledBuffer<char> _text = new();
    private List<JsonColumn> _topKeys = [];
    private List<JsonColumn> _announcedTopKeys = [];
    private bool _namesChanged = true;
    private int _nestedColumns;

    public int Width => IsObject ? _columns.Count : _elements.Count;

    public bool IsObject { get; private set; }

    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = IsObject ? _columns[column].Cell : _elements[column];
            return cell is { } range ? _text.Span[range] : default;
        }
    }

    /// <summary>The names by column, blank for keys that this record lacks; null if they are as last given.</summary>
    public string[]? ChangedKeys()
    {
        if (!IsObject || (!_namesChanged && _topKeys.SequenceEqual(_announcedTopKeys)))
            return null;
        _namesChanged = false;
        _announcedTopKeys = [.. _topKeys];
        return [.. _columns.Select(column => IsNamed(column) ? column.Name : "")];
    }

    /// <summary>Reads the object or array that starts at the reader's token, and has arrived in full.</summary>
    public void Read(ref Utf8JsonReader reader)
    {
        Clear();
        _topKeys.Clear();
        IsObject = reader.TokenType == JsonTokenType.StartObject;
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            if (IsObject)
                ReadProperty(ref reader);
            else
                ReadElement(ref reader);
        }
    }

    /// <summary>Gives every record these keys, which may repeat. Cells then come by <see cref="SetCell"/>.</summary>
    public void Declare(IEnumerable<string> keys)
    {
        IsObject = true;
        _topKeys = [.. keys.Select(AddTopColumn)];
    }

    /// <summary>Empties every cell.</summary>
    public void Clear()
    {
        foreach (var column in _filled)
            column.Cell = null;
        _filled.Clear();
        _elements.Clear();
        _text.Consume(_text.Length);
    }

    /// <summary>Fills a declared column from the JSON of one value.</summary>
    public void SetCell(int column, ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, JsonInput.Syntax);
        reader.Read();
        ReadValue(_columns[column], ref reader);
    }

    public void Dispose() => _text.Dispose();

    private static void CheckWidth(int width)
    {
        if (width == InputLimits.Columns)
            throw new BadInputException(
                $"the records have more than {InputLimits.Columns:N0} fields, which is the limit.",
                "Give one comparison a record."
            );
    }

    /// <summary>
    /// A nested key that a record lacks keeps its name, since objects within often vary and each change of names costs
    /// a search for the layout.
    /// </summary>
    private bool IsNamed(JsonColumn column)
    {
        var isDeclared = _root.ChildCount == 0;
        var isPresent = isDeclared || column.Top.Cell is not null;
        return isPresent && column.IsInUse;
    }

    private void ReadElement(ref Utf8JsonReader reader)
    {
        CheckWidth(_elements.Count);
        var start = _text.Length;
        AppendValue(ref reader);
        _elements.Add(start.._text.Length);
    }

    private void ReadProperty(ref Utf8JsonReader reader)
    {
        var key = Unescape(ref reader);
        var column = _root.FindChild(key);
        if (column is null)
        {
            column = AddTopColumn(key.ToString());
            _root.AddChild(column.Name, column);
        }

        if (column.Cell is not null)
            throw new BadRowException($"the key {SafeText.Quote(column.Name)} appears twice.", "Keep one.");
        _topKeys.Add(column);
        reader.Read();
        ReadValue(column, ref reader);
    }

    private JsonColumn AddTopColumn(string key)
    {
        CheckWidth(_columns.Count);
        _columns.Add(new JsonColumn(key, null));
        return _columns[^1];
    }

    private void ReadValue(JsonColumn column, ref Utf8JsonReader reader)
    {
        var start = _text.Length;
        _filled.Add(column);
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            AppendUnusable();
            column.Cell = start.._text.Length;
            NoteKind(column, isValue: false);
            ReadNested(column, ref reader);
            return;
        }

        AppendValue(ref reader);
        column.Cell = start.._text.Length;
        if (_text.Length > start)
            NoteKind(column, isValue: true);
    }

    private void NoteKind(JsonColumn column, bool isValue)
    {
        _namesChanged |= column.HoldsValues != isValue && column.ChildCount > 0;
        column.HoldsValues = isValue;
    }

    private void ReadNested(JsonColumn parent, ref Utf8JsonReader reader)
    {
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var key = Unescape(ref reader);
            var column = parent.FindChild(key) ?? AddNestedColumn(parent, key);
            reader.Read();
            if (column is { Cell: null })
            {
                ReadValue(column, ref reader);
                continue;
            }

            reader.TrySkip();
            if (column is not null)
            {
                // The key appears twice, which matters only if the column is used.
                AppendUnusable();
                column.Cell = (_text.Length - 1).._text.Length;
            }
        }
    }

    /// <summary>Null past the limits, which an object reaches whose keys are data, such as words or ids.</summary>
    private JsonColumn? AddNestedColumn(JsonColumn parent, ReadOnlySpan<char> key)
    {
        var isPastLimits =
            parent.Depth == InputLimits.NestedKeyDepth
            || parent.ChildCount == InputLimits.KeysOfNestedObject
            || _nestedColumns == InputLimits.NestedColumns
            || _columns.Count == InputLimits.Columns
            || key.Length > LongestNestedKey;
        if (isPastLimits)
            return null;

        var name = key.ToString();
        var column = new JsonColumn(name, parent);
        parent.AddChild(name, column);
        _columns.Add(column);
        _nestedColumns++;
        _namesChanged = true;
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
                AppendUnusable();
                reader.TrySkip();
                break;
        }
    }

    /// <summary>A list with an empty member: harmless in a column that is not used, an error in one that is.</summary>
    private void AppendUnusable() => _text.Append([Row.ListMark]);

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
