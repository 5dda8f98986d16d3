namespace DistributedSampler.Core.Data;

/// <summary>The rows of a finite input, in the order they were read.</summary>
/// <param name="ItemCount">Ids run from 0 to this, exclusive.</param>
/// <param name="Rows">Comparisons with the winner first, or rankings with the best first.</param>
/// <param name="Repeats">How often each row happened; null when each happened once.</param>
/// <param name="IsRanking">Which rows are rankings; null when none is.</param>
internal sealed record ComparisonTable(int ItemCount, Block Rows, long[]? Repeats = null, bool[]? IsRanking = null);
