namespace DistributedSampler.Core;

/// <summary>What a fit makes of a tie between two items.</summary>
public enum Ties
{
    /// <summary>It is left out.</summary>
    Drop,

    /// <summary>It counts as half a win for each side.</summary>
    Half,

    /// <summary>
    /// Davidson's model: win, tie and loss stand as exp(gap/2), ν and exp(−gap/2). The term is log ν.
    /// </summary>
    Davidson,

    /// <summary>Rao and Kupper's model: a side wins only if it is ahead by more than a threshold, the term.</summary>
    RaoKupper,
}
