using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>Orders single wins by winner and then loser, with two counting sorts.</summary>
internal static class SortedPairs
{
    /// <summary>Gives each winner's start among the losers, and last their end.</summary>
    /// <param name="pages">The wins.</param>
    /// <param name="itemCount">Every id is below this.</param>
    /// <param name="spare">Room for a number for each win, which is overwritten.</param>
    /// <param name="losers">Gets those whom each winner beat, in ascending order and with repeats.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Sort(Block[] pages, int itemCount, Span<int> spare, Span<int> losers)
    {
        // A count is kept two places on. Summed, it is the next item's start; once that is filled, its end.
        var ofWinner = new int[itemCount + 2];
        var ofLoser = new int[itemCount + 2];
        foreach (var page in pages)
        {
            foreach (var (winner, loser) in Pair.All(page.Members))
            {
                ofWinner[winner + 2]++;
                ofLoser[loser + 2]++;
            }
        }

        for (var place = 1; place < ofWinner.Length; place++)
        {
            ofWinner[place] += ofWinner[place - 1];
            ofLoser[place] += ofLoser[place - 1];
        }

        foreach (var page in pages)
        {
            foreach (var (winner, loser) in Pair.All(page.Members))
                spare[ofLoser[loser + 1]++] = winner;
        }

        for (var loser = 0; loser < itemCount; loser++)
        {
            foreach (var winner in spare[ofLoser[loser]..ofLoser[loser + 1]])
                losers[ofWinner[winner + 1]++] = loser;
        }

        return ofWinner;
    }
}
