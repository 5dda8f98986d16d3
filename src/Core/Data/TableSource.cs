using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Data;

/// <summary>Opens a finite table as a sequence of comparisons.</summary>
internal static class TableSource
{
    public static (IComparisonSource Source, long Count) Open(
        ComparisonTable table,
        Method method,
        long seed,
        bool keepOrder = false
    )
    {
        if (!keepOrder)
        {
            var shuffled = new ShuffledTable(table, method, seed);
            return (shuffled, shuffled.Count);
        }

        if (table.Repeats?.Any(repeats => repeats > 1) == true)
        {
            throw new Fault(
                "The input holds counts, which have no order to keep: taking them as listed would bias the samples.",
                $"Leave out {RunSetting.KeepOrder}."
            ).ToException();
        }

        if (SortedOrder.IsEvidentIn(table.Rows))
        {
            throw new Fault(
                "The rows are sorted by who won, so taking them as listed would bias the samples.",
                $"Leave out {RunSetting.KeepOrder}, or list the rows in the order they happened."
            ).ToException();
        }

        var block = InOrder(table, method, seed);
        return (new BlockSource(block), block.Count);
    }

    private static Block InOrder(ComparisonTable table, Method method, long seed)
    {
        if (table is { IsRanking: null, Repeats: null })
            return table.Rows;

        var expander = new RowExpander(table, method);
        var random = Xoshiro.For(seed, Purpose.Shuffle);
        int[] rows = [.. Enumerable.Range(0, table.Rows.Count).Where(row => table.Repeats?[row] != 0)];
        return expander.Expand(rows, (int)expander.Size(table.Repeats), ref random);
    }
}

/// <summary>A block in memory, read in its own order.</summary>
internal sealed class BlockSource(Block block) : IComparisonSource
{
    public Block Read(long start, int count) => block.Slice((int)start, count);
}
