namespace DistributedSampler.Core;

/// <summary>A way to draw samples. All are exact; they differ in cost and in what they need of the pairings.</summary>
public enum Method
{
    /// <summary>Coupling from the past with tuned weights. Pairings may depend on earlier results.</summary>
    Cftp = 0,

    /// <summary>Cycle popping over blocks, the cheapest by far. Pairings must not depend on results.</summary>
    Forest = 1,

    /// <summary>Algorithms 2 and 3 of Fotakis, Kalavasis and Tzamos as printed, as a baseline.</summary>
    Paper = 2,

    /// <summary>Their Algorithm 1, which learns nothing, as a baseline.</summary>
    Direct = 3,

    /// <summary>
    /// Chooses its own pairs and puts them to a judge. It cannot sample from comparisons that are given.
    /// </summary>
    Ask = 4,
}
