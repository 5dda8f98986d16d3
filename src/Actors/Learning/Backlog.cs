using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Learning;

internal static class Backlog
{
    /// <summary>The state, with the comparisons that still wait to be sampled added to its counts.</summary>
    public static RunState CountUpTo(long end, RunState state, RunSpec spec, SourceCatalog sources)
    {
        for (var start = state.Committed; start < end; )
        {
            var source = sources.Open(spec.Id, spec.Sources[0], spec.Settings.Seed);
            var length = (int)Math.Min(BlockSizes.InRoomOf(BlockSizes.Large, state), end - start);
            state = state.WithMoreCounts(WinCounts.Of(source.Read(start, length), state.Input.ItemCount));
            start += length;
        }

        return state;
    }
}
