namespace DistributedSampler.Formats.Layouts;

/// <summary>A reading that fits a header, still to be weighed on the rows.</summary>
/// <param name="Make">Makes the layout, for a trial or for the read itself.</param>
/// <param name="Rank">How well the names speak for it, 0 being best. Two of equal rank must agree on the rows.</param>
internal sealed record Candidate(Func<Table, Layout> Make, int Rank = 0)
{
    /// <summary>The names only hint at it. If the rows do not bear it out, the fault is not theirs.</summary>
    public bool IsHint { get; init; }

    public static Candidate Hint(Func<Table, Layout> make, int rank = 0) => new(make, rank) { IsHint = true };

    public static Candidate AsHint(Candidate candidate) => candidate with { IsHint = true };
}
