using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>
/// Makes a journal entry small. Most of it would be the wins of each block, which among few items are the same rows
/// over and over. The fold only adds them up, so the entry's last block can carry their sum, and any release that
/// replays the whole entry comes to the same state.
/// </summary>
internal static class CommitPacking
{
    /// <summary>Among more distinct results than this, blocks share too few rows for the sum to be smaller.</summary>
    private const int MostRows = 1 << 16;

    /// <param name="events">One commit's.</param>
    /// <param name="after">The state that they lead to.</param>
    public static Commit Of(IReadOnlyList<RunEvent> events, RunState after)
    {
        // A feed notes from each block's wins when it last saw each item.
        var blocks = events.OfType<BlockCommitted>().ToList();
        if (blocks.Count < 2 || after.Kind == InputKind.Feed || after.Counts.Rows.Count > MostRows)
            return new Commit([.. events]);

        var sum = blocks.Aggregate(WinCounts.Empty, (counts, block) => counts.Merge(block.Result.Counts));
        RunEvent Packed(BlockCommitted block)
        {
            var counts = ReferenceEquals(block, blocks[^1]) ? sum : WinCounts.Empty;
            return new BlockCommitted(block.Result with { Counts = counts });
        }

        return new Commit([.. events.Select(happened => happened is BlockCommitted block ? Packed(block) : happened)]);
    }
}
