using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Asking;

/// <summary>Answers as rows that <see cref="ComparisonReader"/> reads, with the items in the order shown.</summary>
internal sealed class AnswerLogFormat
{
    private const string CsvHeader = "first,second,winner";
    private const string JsonStart = """{"first":""";

    /// <summary>
    /// A reader takes an outcome that is also an item's name for that item, so such a spelling is avoided.
    /// </summary>
    private static readonly string[][] Spellings =
    [
        ["first", "second", "tie"],
        ["1-0", "0-1", "1/2-1/2"],
        ["1", "0", "0.5"],
    ];

    private readonly bool _isJson;
    private readonly string[] _names;
    private readonly string[] _outcomes;

    /// <param name="fileName">JSON Lines if its extension says so, and otherwise CSV.</param>
    /// <param name="items">The names, by id.</param>
    public AnswerLogFormat(string fileName, IReadOnlyList<string> items)
    {
        _isJson = Path.GetExtension(fileName).ToLowerInvariant() is ".jsonl" or ".ndjson" or ".json";
        _names =
        [
            .. items.Select(name =>
                _isJson ? JsonSerializer.Serialize(name, TranscriptJson.Options) : SafeText.ForCsv(name)
            ),
        ];
        _outcomes = Spellings.MinBy(words =>
            words.Count(word => items.Contains(word, StringComparer.OrdinalIgnoreCase))
        )!;
    }

    /// <summary>What a new file starts with.</summary>
    public string Header => _isJson ? "" : CsvHeader + "\n";

    /// <summary>Whether a file with this first line is such a log, so that rows can be added to it.</summary>
    public bool Continues(string firstLine) =>
        _isJson ? firstLine.StartsWith(JsonStart, StringComparison.Ordinal) : firstLine == CsvHeader;

    public string Row(int first, int second, Verdict verdict)
    {
        var outcome = verdict switch
        {
            Verdict.First => _outcomes[0],
            Verdict.Second => _outcomes[1],
            _ => _outcomes[2],
        };
        return _isJson
            ? $$"""{{JsonStart}} {{_names[first]}}, "second": {{_names[second]}}, "winner": "{{outcome}}"}""" + "\n"
            : $"{_names[first]},{_names[second]},{outcome}\n";
    }
}
