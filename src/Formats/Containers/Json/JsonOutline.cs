using System.Text;
using System.Text.Json;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>The keys of the object that a text starts with, and the kind of value under each.</summary>
internal sealed class JsonOutline
{
    private static readonly HashSet<string> RowsKeys = new(
        ["comparisons", "data", "rows", "records", "results", "matches", "games", "votes", "battles"],
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly HashSet<string> NamesKeys = new(["columns", "headers"], StringComparer.OrdinalIgnoreCase);

    private readonly List<JsonMember> _members = [];

    public IReadOnlyList<JsonMember> Members => _members;

    /// <summary>Where the object ends; null if it was not read so far.</summary>
    public int? End { get; private set; }

    /// <summary>The last member, if it has a usual key for a list of rows that can be read as they arrive.</summary>
    public JsonMember? StreamedList { get; private set; }

    /// <summary>The list of column names, as in pandas' split orientation.</summary>
    public JsonMember? Names => _members.Find(member => member.Kind == JsonKind.List && NamesKeys.Contains(member.Key));

    /// <summary>The rows under <see cref="Names"/>.</summary>
    public JsonMember? Rows =>
        _members.Find(member => member.Kind == JsonKind.ListOfLists && RowsKeys.Contains(member.Key));

    /// <summary>Reads as much of the object as has arrived, and stops at a <see cref="StreamedList"/>.</summary>
    /// <param name="reader">At the object's opening brace.</param>
    public static JsonOutline Read(Utf8JsonReader reader)
    {
        var outline = new JsonOutline();
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.EndObject)
            {
                outline.End = (int)reader.BytesConsumed;
                break;
            }

            var key = KeyOf(reader);
            if (!reader.Read() || KindOf(reader) is not { } kind)
                break;
            var member = new JsonMember(key, kind, (int)reader.TokenStartIndex);
            outline._members.Add(member);

            var holdsRecords = kind is JsonKind.ListOfObjects or JsonKind.EmptyList;
            if (RowsKeys.Contains(key) && (holdsRecords || (kind == JsonKind.ListOfLists && outline.Names is null)))
            {
                outline.StreamedList = member;
                break;
            }

            if (!reader.TrySkip())
                break;
        }

        return outline;
    }

    /// <summary>The text of a key or a string. Half a surrogate pair stays in its escaped form.</summary>
    public static string KeyOf(in Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            return Encoding.UTF8.GetString(reader.ValueSpan);
        }
    }

    /// <summary>Null if more must arrive to tell.</summary>
    private static JsonKind? KindOf(Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            return reader.TokenType == JsonTokenType.StartObject ? JsonKind.Object : JsonKind.Scalar;
        if (!reader.Read())
            return null;
        return reader.TokenType switch
        {
            JsonTokenType.StartObject => JsonKind.ListOfObjects,
            JsonTokenType.StartArray => JsonKind.ListOfLists,
            JsonTokenType.EndArray => JsonKind.EmptyList,
            _ => JsonKind.List,
        };
    }
}

/// <summary>A key, the kind of its value, and the offset at which that starts.</summary>
internal sealed record JsonMember(string Key, JsonKind Kind, int Start)
{
    public bool IsList => Kind is not (JsonKind.Scalar or JsonKind.Object);

    /// <summary>A reader at the value's first token. Its offsets count from there.</summary>
    public Utf8JsonReader Open(JsonInput input)
    {
        var reader = new Utf8JsonReader(input.Bytes[Start..], JsonInput.Syntax);
        reader.Read();
        return reader;
    }
}

/// <summary>A list is told by its first element.</summary>
internal enum JsonKind
{
    Scalar,
    Object,
    EmptyList,
    List,
    ListOfLists,
    ListOfObjects,
}
