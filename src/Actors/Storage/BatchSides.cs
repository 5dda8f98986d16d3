using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Actors.Storage;

/// <summary>Counts the ties and sides of the batches that are stored together.</summary>
internal static class BatchSides
{
    /// <summary>Null for plain winners and losers, which have nothing to add to their wins.</summary>
    public static NamedSides? Of(IReadOnlyList<FeedBatch> batches)
    {
        // A ranking is stored as pairs, after which nothing else would tell that it was one.
        var rankings = batches.Sum(batch => batch.IsRanking?.Count(isRanking => isRanking) ?? 0);
        if (rankings == 0 && batches.All(batch => batch is { Sides: null, Ties: [] }))
            return null;

        var names = new Labels();
        BlockBuilder[] tables = [.. Enumerable.Range(0, SideCounts.TableCount).Select(_ => new BlockBuilder())];
        foreach (var batch in batches)
        {
            if (batch.Sides is not null)
                AddWins(batch, batch.Sides, names, tables);
            foreach (var tie in batch.Ties)
            {
                var result = tie.FirstHasAdvantage ? SideResult.Tie : SideResult.NeutralTie;
                tables[(int)result].AddPair(names.GetOrAdd(tie.First), names.GetOrAdd(tie.Second));
            }
        }

        var counts = Array.ConvertAll(tables, table => WinCounts.Of(table.Build(), names.All.Count));
        return new NamedSides(names.All, new SideCounts(counts, rankings));
    }

    private static void AddWins(FeedBatch batch, sbyte[] sides, Labels names, BlockBuilder[] tables)
    {
        var ids = Array.ConvertAll(batch.Names, name => names.GetOrAdd(name));
        for (var row = 0; row < sides.Length; row++)
        {
            var pair = batch.Rows[row];
            if (sides[row] > 0)
                tables[(int)SideResult.FirstWon].AddPair(ids[pair[0]], ids[pair[1]]);
            else if (sides[row] < 0)
                tables[(int)SideResult.SecondWon].AddPair(ids[pair[1]], ids[pair[0]]);
        }
    }
}
