namespace DistributedSampler.Core;

/// <summary>The unit of strengths.</summary>
public enum Scale
{
    /// <summary>Natural logarithms, centred on 0.</summary>
    Log,

    /// <summary>Ratings centred on 1000, on which 400 points stand for odds of 10 to 1.</summary>
    Elo,
}
