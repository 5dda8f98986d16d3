namespace DistributedSampler.Core;

/// <summary>Sizes past which input is refused, wherever it comes from.</summary>
internal static class Limits
{
    public const int Items = 1_000_000;

    public const int SetSize = 10_000;

    public const int ItemNameLength = 1_000;

    /// <summary>The most comparisons a table of counts may stand for when it is sampled.</summary>
    public const long TableComparisons = 100_000_000_000;

    public const int BlockSize = 1 << 24;

    /// <summary>A feed's block must fit in its backlog.</summary>
    public const int FeedBlockSize = 1 << 20;

    public const int Lanes = 1_024;

    /// <summary>
    /// An asking run keeps every tick of its clocks up to the furthest item, about n^1.5 of them at worst.
    /// </summary>
    public const int AskItems = 5_000;

    /// <summary>Questions out at once.</summary>
    public const int AskParallel = 1_024;
}
