namespace DistributedSampler.Core.Data;

/// <summary>A finite input, ready to be sampled.</summary>
/// <param name="Items">The names by id, in ordinal order.</param>
/// <param name="Table">The decided comparisons among those items.</param>
/// <param name="Skipped">Ties and excluded comparisons. A ranking counts as one.</param>
internal sealed record Dataset(IReadOnlyList<string> Items, ComparisonTable Table, long Skipped)
{
    /// <summary>Items that no selection left out, but that have only ties or unplayed games.</summary>
    public string[] UndecidedItems { get; init; } = [];

    /// <summary>Null unless the input says which item of a game was first.</summary>
    public SideWins? Sides { get; init; }

    /// <summary>Items were kept for how often they were compared.</summary>
    public bool IsFilteredByAppearances { get; init; }

    /// <summary>Rows were kept for a value that follows their results.</summary>
    public bool IsFilteredByResults { get; init; }
}
