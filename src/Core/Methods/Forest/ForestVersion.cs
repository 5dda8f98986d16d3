namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// The rules by which the forest deals and tunes. All are exact, but a seed gives other samples under each, so a run
/// stores its version, and a poll keeps to the first. A release that changes the rules must add a version and keep the old ones.
/// </summary>
internal enum ForestVersion
{
    /// <summary>Few stop cards, shuffled in one by one. Weights are a power of the estimate.</summary>
    First = 0,

    /// <summary>Many stop cards, weights for each item, and <see cref="SetShares"/>.</summary>
    Second = 1,
}
