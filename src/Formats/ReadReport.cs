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

    /// <summary>Whether the layout itself lists comparisons by their results, as a win table does.</summary>
    public bool IsGroupedByResult { get; init; }

    /// <summary>For example "30 rows, 2 ties; skipped 1 unplayed fixture".</summary>
    public string Summary =>
        SafeText.Counted(Rows, "row")
        + (Filtered > 0 ? $", {Filtered:N0} of them filtered out" : "")
        + (Ties > 0 ? ", " + SafeText.Counted(Ties, "tie") : "")
        + (
            Skipped.Count > 0
                ? "; skipped " + string.Join(", ", Skipped.Select(skip => SafeText.Counted(skip.Value, Noun(skip.Key))))
                : ""
        );

    private static string Noun(SkipReason reason) =>
        reason switch
        {
            SkipReason.Unplayed => "unplayed fixture",
            SkipReason.SelfComparison => "self-comparison",
            SkipReason.SingleItem => "one-item set",
            _ => "bad row",
        };
}

internal enum SkipReason
{
    Unplayed,
    SelfComparison,
    SingleItem,
    BadRow,
}
