using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;

namespace DistributedSampler.Core.Runs;

/// <summary>Does one block's task. The result depends on the task and the source alone.</summary>
internal static class BlockRunner
{
    public static BlockResult Run(BlockTask task, IComparisonSource source)
    {
        var cut = task.Cut;
        using var scratch = new Scratch();
        var block = source.Borrow(cut.Start, cut.Length, scratch);
        if (task.Epoch.IsWarmUp)
            return new BlockResult(cut.Number, block.Count, block.Count, [], null, CountWins(cut, block));

        var epochBlock = new EpochBlock(task.Epoch, block, cut.ItemCount);
        var outcomes = new Outcomes(task);
        var (used, lane) = task.Settings.Method.AsListening().Run(task, epochBlock, outcomes, scratch);

        var taken = cut.CountsWhole ? block.Count : used;
        var learningOnly = epochBlock.CountLeftOut(used) + taken - used;
        var counts = CountWins(cut, block.Slice(0, taken));
        return new BlockResult(cut.Number, taken, learningOnly, outcomes.ToArray(), lane, counts);
    }

    private static WinCounts CountWins(Cut cut, Block block) =>
        cut.Learn ? WinCounts.Of(block, cut.ItemCount) : WinCounts.Empty;
}
