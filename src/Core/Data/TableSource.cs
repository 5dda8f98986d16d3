using DistributedSampler.Core.Randomness;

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
            throw new InvalidInputException(
                "The input holds counts, which have no order to keep: taking them as listed would bias the samples. Leave out --keep-order."
            );

        var expander = new RowExpander(table, method);
        var random = Xoshiro.For(seed, Purpose.Shuffle);
        var block = table is { IsRanking: null, Repeats: null }
            ? table.Rows
            : expander.Expand(
                [.. Enumerable.Range(0, table.Rows.Count).Where(row => table.Repeats?[row] != 0)],
                (int)expander.Size(table.Repeats),
                ref random
            );
        return (new BlockSource(block), block.Count);
    }
}

/// <summary>A block in memory, read in its own order.</summary>
internal sealed class BlockSource(Block block) : IComparisonSource
{
    public Block Read(long start, int count) => block.Slice((int)start, count);
}
