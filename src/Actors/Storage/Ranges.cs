using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>Cuts a range out of the chunks in which a store keeps comparisons and samples.</summary>
internal static class Ranges
{
    /// <summary>Null when the chunks, given in order, do not cover the range.</summary>
    public static Block? OfComparisons(IEnumerable<(long Start, Block Block)> chunks, long start, int count)
    {
        BlockBuilder? joined = null;
        foreach (var (chunkStart, chunk) in chunks)
        {
            var taken = joined?.Count ?? 0;
            var offset = start + taken - chunkStart;
            if (offset < 0)
                return null;
            if (offset >= chunk.Count)
                continue;

            var part = chunk.Slice((int)offset, (int)Math.Min(count - taken, chunk.Count - offset));
            if (part.Count == count)
                return part;
            joined ??= new BlockBuilder(count);
            joined.Add(part);
            if (joined.Count == count)
                return joined.Build();
        }

        return null;
    }

    public static List<SampleBatch> OfSamples(IEnumerable<SampleBatch> batches, long after, int limit)
    {
        var range = new List<SampleBatch>();
        foreach (var batch in batches)
        {
            var skip = (int)Math.Clamp(after - batch.First + 1, 0, batch.Items.Length);
            var take = Math.Min(limit, batch.Items.Length - skip);
            if (take > 0)
                range.Add(Slice(batch, skip, take));
            limit -= take;
            if (limit == 0)
                break;
        }

        return range;
    }

    private static SampleBatch Slice(SampleBatch batch, int skip, int take)
    {
        if (take == batch.Items.Length)
            return batch;
        return new SampleBatch(batch.First + skip, batch.Epoch, batch.Items[skip..(skip + take)]);
    }
}
