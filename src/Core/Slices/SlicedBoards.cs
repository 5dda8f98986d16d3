namespace DistributedSampler.Core.Slices;

/// <summary>A leaderboard for each value of a column.</summary>
/// <param name="Column">As the user named it.</param>
/// <param name="Slices">In the order of their values.</param>
internal sealed record SlicedBoards(string Column, IReadOnlyList<Slice> Slices)
{
    /// <summary>Such as category=chat, which is also the filter that gives the slice's rows.</summary>
    public string LabelOf(Slice slice) => $"{Column}={slice.Value}";
}
