namespace DistributedSampler.Core.Data;

/// <summary>
/// Turns each win over a set into a share of a win over each of its losers. Whenever one of two items wins a set that
/// holds both, it does so with their own odds, so a fit of the shares tends to the same strengths.
/// </summary>
internal static class PairShares
{
    /// <summary>Shares are whole numbers of these parts of a win, so their sums are exact in any order.</summary>
    public const int Parts = 1 << 20;

    public static WinCounts Of(WinCounts counts)
    {
        if (counts.Rows.IsPairs)
            return counts;

        var pairs = new WinCountsBuilder();
        for (var row = 0; row < counts.Rows.Count; row++)
        {
            var set = counts.Rows[row];
            var (each, spare) = Math.DivRem(Parts, set.Length - 1);
            for (var place = 1; place < set.Length; place++)
            {
                var parts = place <= spare ? each + 1 : each;
                pairs.AddPair(set[0], set[place], counts.Counts[row] * parts / Parts);
            }
        }

        return pairs.Build(counts.ItemCount);
    }
}
