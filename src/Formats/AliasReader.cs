using System.Text.Json;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Containers.Json;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats;

/// <summary>
/// Reads other spellings of items' names: CSV rows of a spelling and then its name, or a JSON object. A header may put
/// the columns in another order.
/// </summary>
internal sealed class AliasReader
{
    private const string HowToWrite = "Give one spelling a line, then a comma and the name that it stands for.";

    private static readonly WordList SpellingKeys = new(
        "alias aliases spelling variant synonym from old oldname former formername raw rawname original source"
    );

    private static readonly WordList NameKeys = new(
        "canonical canonicalname to new newname current currentname target replacement name item team model player"
    );

    private readonly Dictionary<string, string> _names = [];

    /// <summary>Each spelling with its final name, which is itself no alias. Both are in normal form.</summary>
    /// <exception cref="Core.InvalidInputException">The input is malformed or contradicts itself.</exception>
    public static Dictionary<string, string> Read(Stream input, string inputName, Action<Fault>? notify)
    {
        var items = new ItemNames();
        var ownOptions = new ReadOptions { Notify = notify, ReadsToEnd = true };
        var context = new ReadContext(inputName, ownOptions, items, new DatasetBuilder(items));
        var reader = new AliasReader();
        try
        {
            using var stream = new InputStream(input, () => { }, CancellationToken.None);
            using var text = new TextInput(stream, context);
            var offset = 0;
            if (text.PeekPastSpace(ref offset) == '{')
                reader.ReadJson(text);
            else
                reader.ReadCsv(text, context);
            context.Place = null;
            return reader.Resolved();
        }
        catch (BadInputException error)
        {
            throw context.Located(error.Fault, error);
        }
        finally
        {
            context.Notices.Release();
        }
    }

    /// <summary>The line of an alias file that merges two names, safe for a terminal.</summary>
    public static string LineFor(string spelling, string name)
    {
        static string Cell(string text) =>
            text.AsSpan().ContainsAny(",;|\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

        return SafeText.ForTerminal($"{Cell(spelling)},{Cell(name)}");
    }

    private void ReadCsv(TextInput text, ReadContext context)
    {
        using var rows = new CsvRows(text, ReadOptions.Default);
        context.Place = () => rows.Place;
        var first = rows.HeaderCandidates().FirstOrDefault(cells => !cells[0].StartsWith('#'));
        if (first is null)
            return;

        var header = new Header(first);
        var spelling = header.Find(SpellingKeys.All);
        var name = header.Find(NameKeys.All);
        var hasHeader = spelling is not null && name is not null;
        void AddRow(Row row)
        {
            if (row.IsBlankFrom(0) || (row.Width == 1 && row[0].StartsWith('#')))
                return;
            if (hasHeader)
                Add(row[spelling!.Value].ToString(), row[name!.Value].ToString());
            else if (row.IsBlankFrom(2))
                Add(row[0].ToString(), row[1].ToString());
            else
                throw new BadInputException(
                    "the row has more than two cells.",
                    HowToWrite,
                    "Put quotes around a name with a comma."
                );
        }

        if (!hasHeader)
            AddRow(new TextRow(first));
        while (rows.Read())
            AddRow(rows);
    }

    /// <summary>{"spelling": "name"}, or {"name": ["spelling", ...]}.</summary>
    private void ReadJson(TextInput text)
    {
        using var json = new JsonInput(text);
        json.FillToEnd();
        try
        {
            var reader = json.NewReader(new JsonReaderState(JsonInput.Syntax));
            foreach (var entry in JsonElement.ParseValue(ref reader).EnumerateObject())
            {
                if (entry.Value.ValueKind != JsonValueKind.Array)
                {
                    Add(entry.Name, entry.Value.GetString() ?? "");
                    continue;
                }

                foreach (var spelling in entry.Value.EnumerateArray())
                    Add(spelling.GetString() ?? "", entry.Name);
            }

            if (reader.Read())
                throw new BadInputException("there is more than one JSON object.", "Put all the spellings in one.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var fault = new Fault("this is not a JSON object of names.", """Write it as {"spelling": "name"}.""");
            throw new BadInputException(fault, error);
        }
    }

    private void Add(string spelling, string name)
    {
        spelling = ItemNames.Normalize(spelling);
        name = ItemNames.Normalize(name);
        if (spelling.Length == 0 || name.Length == 0)
            throw new BadInputException($"{SafeText.Quote(spelling + name)} has no other name beside it.", HowToWrite);
        if (_names.Count == Core.Limits.Items)
            throw new BadInputException($"there are more than {Core.Limits.Items:N0} aliases, which is the limit.");
        if (spelling == name || _names.TryAdd(spelling, name) || _names[spelling] == name)
            return;
        throw new BadInputException(
            $"{SafeText.Quote(spelling)} stands for both {SafeText.Quote(_names[spelling])} "
                + $"and {SafeText.Quote(name)}.",
            "Keep one, or swap the columns if the names come first."
        );
    }

    /// <summary>Follows chains of renamings to their ends.</summary>
    private Dictionary<string, string> Resolved()
    {
        var final = new Dictionary<string, string>();
        foreach (var start in _names.Keys)
        {
            var chain = new HashSet<string>();
            var name = start;
            while (!final.ContainsKey(name) && _names.TryGetValue(name, out var next))
            {
                if (!chain.Add(name))
                    throw new BadInputException(
                        $"the aliases of {SafeText.Quote(name)} lead back to it.",
                        "Remove one of them."
                    );
                name = next;
            }

            name = final.GetValueOrDefault(name, name);
            foreach (var spelling in chain)
                final[spelling] = name;
        }

        return final;
    }
}
