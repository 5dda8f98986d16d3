using System.Buffers;
using System.Text;
using System.Text.Json;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Containers.Json;

namespace DistributedSampler.Formats.Asking;

/// <summary>Reads items from a file with one name a line, or from CSV or JSON with 'name' and 'text'.</summary>
internal sealed class ItemListReader(TextInput text, ReadContext context)
{
    private const string Name = "name";
    private const string Text = "text";

    private readonly ItemList _items = new();
    private long _line;

    /// <param name="input">It is left open.</param>
    /// <param name="inputName">Its extension counts where the content alone could be read in two ways.</param>
    /// <param name="notify">Hears of a guessed encoding.</param>
    /// <param name="cancel">Ends a wait for a pipe.</param>
    /// <exception cref="Core.InvalidInputException">The input is no list of items.</exception>
    public static ItemList Read(Stream input, string inputName, Action<Fault>? notify, CancellationToken cancel)
    {
        var options = ReadOptions.Default with { Notify = notify };
        var context = new ReadContext(inputName, options, new ItemNames(), new ObservationsBuilder(featureCount: 0));
        try
        {
            using var stream = new InputStream(input, () => { }, cancel);
            using var text = new TextInput(stream, context);
            return new ItemListReader(text, context).Read(Path.GetExtension(inputName).ToLowerInvariant());
        }
        catch (BadInputException error)
        {
            throw context.Located(error.Fault, error);
        }
    }

    private static int ColumnOf(string[] header, string name) =>
        Array.FindIndex(header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static BadInputException NoNameColumn(IReadOnlyCollection<string> header) =>
        new(
            $"no column or key is called '{Name}', only {SafeText.QuoteSome(header)}.",
            $"Call the items' names '{Name}' and what the judge should read '{Text}'.",
            "Or list a name a line in a .txt file."
        );

    private ItemList Read(string extension)
    {
        var firstLine = PeekFirstLine();
        if (firstLine.AsSpan().ContainsAnyInRange('\0', '\u0008'))
            throw new BadInputException("this is not a text file.", "Save the items as text, CSV or JSON Lines.");

        var header = firstLine.Split([',', '\t', ';', '|']).Select(cell => cell.Trim().Trim('"')).ToArray();
        var isTable = extension is ".csv" or ".tsv";
        var hasHeader = ColumnOf(header, Name) >= 0 && (isTable || header.Length > 1);
        if (extension is ".json" or ".jsonl" or ".ndjson" || StartsAsJson())
            ReadJson();
        else if (hasHeader || isTable)
            ReadTable(hasHeader);
        else
            ReadLines();
        return _items;
    }

    private string PeekFirstLine()
    {
        var start = 0;
        text.PeekPastSpace(ref start);
        var length = text.PeekLine(start);
        return text.Pending.Slice(start, length).ToString();
    }

    /// <summary>A name may start with a bracket too, as in "[draft] logo".</summary>
    private bool StartsAsJson()
    {
        var offset = 0;
        var first = text.PeekPastSpace(ref offset);
        offset++;
        return (first, text.PeekPastSpace(ref offset)) is ('{', '"') or ('[', '{' or '"');
    }

    private void ReadLines()
    {
        context.Place = () => $"line {_line}";
        for (_line = 1; text.ReadLine() is { } line; _line++)
        {
            if (!string.IsNullOrWhiteSpace(line))
                _items.Add(line.Trim());
        }
    }

    /// <summary>With no header, a table must have one column, which holds the names.</summary>
    private void ReadTable(bool hasHeader)
    {
        using var rows = new CsvRows(text, context.Options);
        context.Place = () => rows.Place;
        var header = rows.HeaderCandidates().FirstOrDefault(cells => !hasHeader || ColumnOf(cells, Name) >= 0) ?? [];
        if (!hasHeader && header.Length > 1)
            throw NoNameColumn(header);
        if (!hasHeader && header is [var firstName])
            _items.Add(firstName);

        var nameColumn = hasHeader ? ColumnOf(header, Name) : 0;
        var textColumn = hasHeader ? ColumnOf(header, Text) : -1;
        if (textColumn < 0 && header.Length > 1)
            context.Note($"no column is called '{Text}', so the judge gets the names alone.");
        while (rows.Read())
        {
            if (!rows.IsBlankFrom(header.Length))
                throw new BadInputException(
                    "the row has more cells than the first.",
                    "Put a cell with commas in quotes."
                );
            if (!rows.IsBlankFrom(0))
                _items.Add(rows[nameColumn].ToString(), textColumn < 0 ? null : rows[textColumn].ToString());
        }
    }

    /// <summary>Not through <see cref="JsonRows"/>, which trims cells: a text reaches the judge as it stands.</summary>
    private void ReadJson()
    {
        var json = new ArrayBufferWriter<byte>();
        while (text.ReadLine() is { } line)
        {
            Encoding.UTF8.GetBytes(line, json);
            if (json.WrittenCount > 2 * ItemList.AllTextsLength)
                throw new BadInputException(
                    $"it is larger than {2 * ItemList.AllTextsLength:N0} bytes, which is the limit."
                );
        }

        context.Place = () => $"item {_items.Count + 1}";
        try
        {
            var reader = new Utf8JsonReader(json.WrittenSpan, new JsonReaderOptions { AllowMultipleValues = true });
            while (reader.Read())
            {
                if (reader.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
                    AddJson(JsonElement.ParseValue(ref reader));
            }
        }
        catch (JsonException error)
        {
            context.Place = () => $"line {error.LineNumber + 1}";
            throw new BadInputException(
                "this is not valid JSON.",
                $$"""Write an item as {"{{Name}}": "...", "{{Text}}": "..."}."""
            );
        }
        catch (InvalidOperationException error)
        {
            throw new BadInputException("a string holds half of a surrogate pair, which is no character.", error);
        }
    }

    private void AddJson(JsonElement item)
    {
        if (item.ValueKind != JsonValueKind.Object)
        {
            _items.Add(item.ToString());
            return;
        }

        var fields = item.EnumerateObject().ToArray();
        var keys = Array.ConvertAll(fields, field => field.Name);
        var nameField = ColumnOf(keys, Name);
        var textField = ColumnOf(keys, Text);
        if (nameField < 0)
            throw NoNameColumn(keys);
        if (textField < 0 && keys.Length > 1 && _items.Count == 0)
            context.Note($"no key is called '{Text}', so the judge gets the names alone.");

        // A text that is itself JSON, such as a conversation, is passed on in its written form.
        _items.Add(fields[nameField].Value.ToString(), textField < 0 ? null : fields[textField].Value.ToString());
    }
}
