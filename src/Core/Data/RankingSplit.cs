namespace DistributedSampler.Core.Data;

/// <summary>How a ranking of k items becomes comparisons that a method may sample from.</summary>
internal enum RankingSplit
{
    /// <summary>The best of all, the best of the rest, and so on: k − 1 choices, which must stay in order.</summary>
    SuccessiveChoices,

    /// <summary>⌊k/2⌋ random pairs that share no item.</summary>
    DisjointPairs,
}
