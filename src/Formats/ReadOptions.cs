using System.Text;
using DistributedSampler.Core.Faults;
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

    public char? Separator { get; init; }

    /// <summary>Settles whether 1,234 and 1.234 are whole numbers.</summary>
    public char? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>"columns" or "index": what the outer keys of a JSON table are, in the words of pandas.</summary>
    public string? Orient { get; init; }

    /// <summary>Filters, and readers of optional columns, which see each row in this order.</summary>
    public IReadOnlyList<IRowStage> Stages { get; init; } = [];

    /// <summary>
    /// Hears, before any of their comparisons, that the rows are listed by their results. It is given the layout, such
    /// as "a win table". A caller who takes rows in order throws a <see cref="BadInputException"/> from it.
    /// </summary>
    public Action<string>? OnGroupedByResult { get; init; }

    /// <summary>
    /// Hears what was understood, and each warning, as soon as it is known. An endless input never returns its report.
    /// </summary>
    public Action<Fault>? Notify { get; init; }

    /// <summary>
    /// Hears each single game between two sides: the first, the second, the first's share of the win, and how often.
    /// </summary>
    public Action<int, int, double, double>? OnSides { get; init; }
}

/// <summary>Columns that the user named, in place of those that would be found from the header.</summary>
internal sealed record ColumnChoices
{
    /// <summary>As <see cref="Count"/> or <see cref="Weight"/>, says that no column multiplies the rows.</summary>
    public const string None = "none";

    public string? Winner { get; init; }

    public string? Loser { get; init; }

    public IReadOnlyList<string>? Sides { get; init; }

    public string? Outcome { get; init; }

    public IReadOnlyList<string>? Scores { get; init; }

    /// <summary>The wins of each side, and perhaps the ties.</summary>
    public IReadOnlyList<string>? Wins { get; init; }

    public string? Count { get; init; }

    public string? Weight { get; init; }

    /// <summary>The columns that together tell one choice or ranking from another.</summary>
    public IReadOnlyList<string>? Id { get; init; }

    public string? Item { get; init; }

    public string? Choice { get; init; }

    public string? Rank { get; init; }

    public IEnumerable<string> All =>
        new[] { Winner, Loser, Outcome, Count, Weight, Item, Choice, Rank }
            .OfType<string>()
            .Where(name => name != None)
            .Concat([.. Sides ?? [], .. Scores ?? [], .. Wins ?? [], .. Id ?? []]);
}
