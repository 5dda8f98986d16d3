using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Learning;

internal static class Backlog
{
    private const int ReadSize = 1 << 20;

    /// <summary>The wins before a position, with the comparisons that still wait to be sampled.</summary>
    public static WinCounts CountUpTo(long end, RunState state, RunSpec spec, SourceCatalog sources)
    {
        var counts = state.Counts;
        for (var start = state.Committed; start < end; start += ReadSize)
        {
            var source = sources.Open(spec.Id, spec.Sources[0], spec.Settings.Seed);
            var block = source.Read(start, (int)Math.Min(ReadSize, end - start));
            counts = counts.Merge(WinCounts.Of(block, state.Input.ItemCount));
        }

        return counts;
    }
}
