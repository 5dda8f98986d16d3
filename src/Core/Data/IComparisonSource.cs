namespace DistributedSampler.Core.Data;

/// <summary>A numbered sequence of comparisons. Any thread can read any range, and gets the same block every time.</summary>
internal interface IComparisonSource
{
    Block Read(long start, int count);
}
