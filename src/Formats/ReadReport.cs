using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats;

/// <summary>What a reader made of an input. All its text is safe for a terminal.</summary>
/// <param name="Understood">One line that names the format, the layout and the columns used.</param>
/// <param name="Rows">Rows of data, those skipped included.</param>
/// <param name="Ties">Tied comparisons, which went to the sink as such.</param>
/// <param name="Skipped">Comparisons that went to <see cref="IComparisonSink.Skip"/>, by reason.</param>
/// <param name="Warnings">Things that were read, but perhaps not as the user meant.</param>
internal sealed record ReadReport(
    string Understood,
    long Rows,
    double Ties,
    IReadOnlyDictionary<SkipReason, long> Skipped,
    IReadOnlyList<Fault> Warnings
)
{
    /// <summary>Rows that a stage did not keep. They are among <see cref="Rows"/>.</summary>
    public long Filtered { get; init; }

    /// <summary>Rows that were read in bulk, as repeats of an earlier one.</summary>
    public long RepeatedRows { get; init; }

    /// <summary>Whether the layout itself lists comparisons by their results, as a win table does.</summary>
    public bool IsGroupedByResult { get; init; }

    /// <summary>The first comparison in words, with its place: "line 2: ash beat birch".</summary>
    public string? Example { get; init; }

    /// <summary>The columns that played no part, as a message names them.</summary>
    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>Those of <see cref="Ties"/> in which both were called bad.</summary>
    public double BothBad { get; init; }

    /// <summary>For example "30 rows, 2 ties; skipped 1 unplayed fixture".</summary>
    public string Summary
    {
        get
        {
            var text = SafeText.Counted(Rows, "row");
            if (Filtered > 0)
                text += $", {SafeText.Counted(Filtered, "row")} filtered out";
            if (Ties > BothBad)
                text += $", {SafeText.Counted(Ties - BothBad, "tie")}";
            if (BothBad > 0)
                text += $", {SafeText.Counted(BothBad, "\"both bad\" vote")}";
            var skipped = Skipped.Select(skip => SafeText.Counted(skip.Value, Noun(skip.Key)));
            return Skipped.Count == 0 ? text : $"{text}; skipped {string.Join(", ", skipped)}";
        }
    }

    private static string Noun(SkipReason reason) =>
        reason switch
        {
            SkipReason.Unplayed => "unplayed fixture",
            SkipReason.SelfComparison => "self-comparison",
            SkipReason.SingleItem => "one-item set",
            SkipReason.Invalid => "invalid row",
            SkipReason.Mirrored => "mirrored row",
            SkipReason.MissingName => "nameless row",
            _ => "bad row",
        };
}

internal enum SkipReason
{
    Unplayed,
    SelfComparison,
    SingleItem,
    BadRow,
    Invalid,
    Mirrored,
    MissingName,
}
