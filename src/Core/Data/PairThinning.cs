using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Data;

/// <summary>
/// Keeps the wins of some pairs, both ways, and drops the rest. Pairs are taken in a fixed random order that knows
/// nothing of who won. More comparisons can push a pair out but never bring it back, so a pair that is kept has all its
/// wins, and thinning at the end gives the same whether or not the counts were thinned on the way.
/// </summary>
internal static class PairThinning
{
    private static readonly SplitMix Order = SplitMix.For(0, Purpose.Thinning);

    /// <summary>
    /// Keeps the first pairs in the order, each item's first few, and those without which linked items would part.
    /// </summary>
    /// <param name="pairs">Wins of one item over another.</param>
    /// <param name="firstRows">How many rows to keep for their place in the order alone.</param>
    public static WinCounts Of(WinCounts pairs, int firstRows)
    {
        var all = Pair.All(pairs.Rows.Members);
        var (keys, order) = InOrder(all);
        var seenItems = pairs.Appearances().Count(appearances => appearances > 0);
        var fewOpponents = firstRows / 4 / Math.Max(1, seenItems);
        var opponents = new int[pairs.ItemCount];
        var parents = Components.Identity(pairs.ItemCount);
        var counts = new double[all.Length];
        var keeps = false;
        for (var place = 0; place < order.Length; place++)
        {
            var row = order[place];
            var isNewPair = place == 0 || keys[place] != keys[place - 1];
            if (isNewPair)
            {
                var (winner, loser) = all[row];
                var joinsGroups = Components.Join(parents, winner, loser);
                var isAmongFew = Math.Min(opponents[winner]++, opponents[loser]++) < fewOpponents;
                keeps = place < firstRows || isAmongFew || joinsGroups;
            }

            counts[row] = keeps ? pairs.Counts[row] : 0;
        }

        return pairs.WithCounts(counts);
    }

    /// <summary>The rows by their pair's key. No two pairs share a key, since the generator is one to one.</summary>
    private static (ulong[] Keys, int[] Rows) InOrder(ReadOnlySpan<Pair> pairs)
    {
        var keys = new ulong[pairs.Length];
        for (var row = 0; row < keys.Length; row++)
        {
            var (winner, loser) = pairs[row];
            keys[row] = Order[((ulong)Math.Min(winner, loser) << 32) + (ulong)Math.Max(winner, loser)];
        }

        var rows = Components.Identity(keys.Length);
        Array.Sort(keys, rows);
        return (keys, rows);
    }
}
