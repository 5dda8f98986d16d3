namespace DistributedSampler.Contracts;

/// <summary>The top of a feed's leaderboard at one moment.</summary>
/// <param name="Time">When the last of its votes came.</param>
/// <param name="Votes">The decided comparisons behind it.</param>
/// <param name="Items">The ids of the strongest items, the best first.</param>
/// <param name="Chances">For each of them, the estimated chance of being chosen from all the items.</param>
internal sealed record StandingsPoint(DateTimeOffset Time, long Votes, int[] Items, float[] Chances);
