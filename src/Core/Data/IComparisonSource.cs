namespace DistributedSampler.Core.Data;

/// <summary>
/// A numbered sequence of comparisons. Any thread can read any range, and gets the same block every time.
/// </summary>
internal interface IComparisonSource
{
    Block Read(long start, int count);

    /// <summary>The same block, which may lie in <paramref name="scratch"/> and then lasts only as long.</summary>
    Block Borrow(long start, int count, Scratch scratch) => Read(start, count);
}
