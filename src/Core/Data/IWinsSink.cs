namespace DistributedSampler.Core.Data;

/// <summary>A sink that takes many single wins at once. It must never find fault with one, whose row is not known.</summary>
internal interface IWinsSink
{
    /// <summary>As <see cref="IComparisonSink.AddPair"/> with a count of 1, for each in turn.</summary>
    void AddWins(ReadOnlySpan<Pair> wins);
}
