namespace DistributedSampler.Core.Data;

/// <summary>A finite input, ready to be sampled.</summary>
/// <param name="Items">The names by id, in ordinal order.</param>
/// <param name="Table">The decided comparisons among those items.</param>
/// <param name="Skipped">Ties and excluded comparisons. A ranking counts as one.</param>
internal sealed record Dataset(IReadOnlyList<string> Items, ComparisonTable Table, long Skipped);
