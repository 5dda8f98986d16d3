using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Actors.Sources;

/// <summary>Moves comparisons from one numbering of the items to another.</summary>
internal static class Renumbering
{
    public static Block Apply(Block block, int[] newIds)
    {
        var members = block.Members.ToArray();
        foreach (ref var member in members.AsSpan())
            member = newIds[member];
        if (block.IsPairs)
            return Block.OfPairs(members);

        var offsets = new int[block.Count + 1];
        for (var i = 0; i < block.Count; i++)
            offsets[i + 1] = offsets[i] + block[i].Length;
        return Block.OfSets(members, offsets);
    }

    /// <summary>One batch with the rows of several, in their order.</summary>
    public static FeedBatch Join(IReadOnlyList<FeedBatch> batches)
    {
        var ids = new OrderedDictionary<string, int>();
        var rows = new BlockBuilder();
        foreach (var batch in batches)
        {
            foreach (var name in batch.Names)
                ids.TryAdd(name, ids.Count);
            int[] newIds = [.. batch.Names.Select(name => ids[name])];
            rows.Add(Apply(batch.Rows, newIds));
        }

        bool[]? isRanking = batches.All(batch => batch.IsRanking is null)
            ? null
            : [.. batches.SelectMany(batch => batch.IsRanking ?? new bool[batch.Rows.Count])];
        sbyte[]? sides = batches.All(batch => batch.Sides is null)
            ? null
            : [.. batches.SelectMany(batch => batch.Sides ?? new sbyte[batch.Rows.Count])];
        return new FeedBatch([.. ids.Keys], rows.Build(), isRanking, batches.Sum(batch => batch.Skipped))
        {
            Sides = sides,
            Ties = [.. batches.SelectMany(batch => batch.Ties)],
        };
    }
}
