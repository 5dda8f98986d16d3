namespace DistributedSampler.Core.Data;

/// <summary>Makes one number of a feature's two values as they are read, which halves what a fit must hold.</summary>
internal static class FeatureLead
{
    /// <summary>How far the first side is ahead. Standardizing needs every row, so that scale gets the ratio.</summary>
    public static double Of(double first, double second, FeatureScale scale)
    {
        var difference = first - second;
        return scale == FeatureScale.Difference || difference == 0 ? difference : difference / (first + second);
    }

    /// <summary>A ratio has no meaning for negative values.</summary>
    public static bool Allows(double value, FeatureScale scale) => scale == FeatureScale.Difference || !(value < 0);
}
