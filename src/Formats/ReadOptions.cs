using System.Text;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Previews;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats;

/// <summary>How to read an input. The defaults find everything from the input itself, and suit sampling.</summary>
internal sealed record ReadOptions
{
    public static ReadOptions Default { get; } = new();

    /// <summary>Allows only uncompressed text, as befits a body from the network.</summary>
    public bool PlainTextOnly { get; init; }

    /// <summary>
    /// Allows row weights, fractional counts and fractional outcomes. Without it every count is a whole number.
    /// </summary>
    public bool AllowFractions { get; init; }

    /// <summary>
    /// Nobody waits for early rows, so the rows of a long layout may come in any order. A seekable input implies it.
    /// </summary>
    public bool ReadsToEnd { get; init; }

    public bool SkipBadRows { get; init; }

    /// <summary>Null to read every row in the plain way.</summary>
    public BulkSettings? Bulk { get; init; } = BulkSettings.Default;

    public ColumnChoices Columns { get; init; } = new();

    /// <summary>Names for the columns of an input that has no header.</summary>
    public IReadOnlyList<string>? Header { get; init; }

    /// <summary>How the outcome column spells a win of the first side, a win of the second, and then ties.</summary>
    public IReadOnlyList<string>? Outcomes { get; init; }

    /// <summary>
    /// Whether the items that a ranking leaves out came last in it, or were not shown. Null means the latter, with a
    /// warning.
    /// </summary>
    public bool? UnrankedComeLast { get; init; }

    /// <summary>All the items on a ballot, of which those that a ranking leaves out may come last.</summary>
    public IReadOnlyList<string>? Ballot { get; init; }

    /// <summary>The input is one of many that belong together, so that it need not show every item.</summary>
    public bool IsPartOfFeed { get; init; }

    /// <summary>
    /// Whether the highest rank or score is the best, or the lowest. Null goes by the columns' names.
    /// </summary>
    public bool? HighestIsBest { get; init; }

    /// <summary>The ends of an outcome that is a grade.</summary>
    public GradeScale? Grades { get; init; }

    /// <summary>Further spellings of no item, or of no place in a ranking.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>
    /// Whether two rows that tell one game from each side count once. Null does so where the rows show it.
    /// </summary>
    public bool? MergesMirroredRows { get; init; }

    public char? Separator { get; init; }

    /// <summary>Settles whether 1,234 and 1.234 are whole numbers.</summary>
    public char? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>"columns" or "index": what the outer keys of a JSON table are, in the words of pandas.</summary>
    public string? Orient { get; init; }

    /// <summary>Other spellings of items, each with its name: see <see cref="AliasReader"/>.</summary>
    public IReadOnlyDictionary<string, string>? Aliases { get; init; }

    /// <summary>Filters, and readers of optional columns, which see each row in this order.</summary>
    public IReadOnlyList<IRowStage> Stages { get; init; } = [];

    /// <summary>
    /// Hears, before any of their comparisons, that the rows are listed by their results. It is given the layout, such
    /// as "a win table". A caller who takes rows in order throws a <see cref="BadInputException"/> from it.
    /// </summary>
    public Action<string>? OnGroupedByResult { get; init; }

    /// <summary>Called when rows turn out to have weights, so that a count is no number of separate votes.</summary>
    public Action? OnWeighted { get; init; }

    /// <summary>
    /// Hears what was understood, and each warning, as soon as it is known. An endless input never returns its report.
    /// </summary>
    public Action<Fault>? Notify { get; init; }

    /// <summary>Hears of the header and of the reading that is chosen.</summary>
    public PreviewRecorder? Recorder { get; init; }

    /// <summary>Whether the user listed a cell among <see cref="Missing"/>, or the number that it holds.</summary>
    public bool MeansMissing(ReadOnlySpan<char> cell)
    {
        for (var i = 0; i < Missing.Count; i++)
        {
            var isNumber = cell.EndsWith(".0") && cell[..^2].SequenceEqual(Missing[i]);
            if (isNumber || cell.SequenceEqual(Missing[i]))
                return true;
        }

        return false;
    }

    /// <summary>The setting that adds one more spelling to <see cref="Missing"/>.</summary>
    public Setting AlsoMissing(string spelling)
    {
        static string Quoted(string text) =>
            text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
        return ReadSetting.Missing.To(string.Join(',', Missing.Append(spelling).Select(Quoted)));
    }
}
