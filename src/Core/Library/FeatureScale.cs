namespace DistributedSampler.Core;

/// <summary>How a feature's two values, a for the first side and b for the second, become one number.</summary>
public enum FeatureScale
{
    /// <summary>a − b.</summary>
    Difference,

    /// <summary>(a − b) / (a + b), or 0 if both are 0. Neither may be negative.</summary>
    Ratio,

    /// <summary>That ratio less its mean, over its standard deviation, among the comparisons fitted.</summary>
    Standard,
}
