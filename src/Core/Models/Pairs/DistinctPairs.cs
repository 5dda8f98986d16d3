using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Models.Pairs;

/// <summary>The links of a Laplacian for rows that repeat their pairs, so that solving costs the pairs alone.</summary>
/// <param name="Pairs">The two items of each link.</param>
/// <param name="LinkOf">Each row's link. Null when each row is a link of its own.</param>
internal sealed record DistinctPairs(Block Pairs, int[]? LinkOf)
{
    public static DistinctPairs Of(Block rows, int itemCount)
    {
        // With fewer rows than this, few repeat a pair, and the table would take more room than it saves.
        if (!rows.IsPairs || (long)itemCount * itemCount > 2L * rows.Count)
            return new DistinctPairs(rows, null);

        var linksFromOne = new int[itemCount * itemCount];
        var pairs = new BlockBuilder();
        var linkOf = new int[rows.Count];
        var members = rows.Members;
        for (var row = 0; row < linkOf.Length; row++)
        {
            var low = Math.Min(members[2 * row], members[(2 * row) + 1]);
            var high = Math.Max(members[2 * row], members[(2 * row) + 1]);
            ref var link = ref linksFromOne[(low * itemCount) + high];
            if (link == 0)
            {
                pairs.AddPair(low, high);
                link = pairs.Count;
            }

            linkOf[row] = link - 1;
        }

        return new DistinctPairs(pairs.Build(), linkOf);
    }
}
