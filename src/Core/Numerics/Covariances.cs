namespace DistributedSampler.Core.Numerics;

/// <summary>The inverse of a <see cref="Laplacian"/>, good for combinations whose weights sum to zero.</summary>
internal sealed class Covariances(double[] inverse, int size, int[] placeOf)
{
    /// <summary>The covariance of two items, each measured against the same fixed point.</summary>
    public double this[int first, int second] => inverse[(placeOf[first] * size) + placeOf[second]];

    /// <summary>The variance of the difference between two items.</summary>
    public double Contrast(int first, int second) =>
        first == second ? 0 : Checked(this[first, first] + this[second, second] - (2 * this[first, second]));

    /// <summary>The variance of each item against the mean weighted by <paramref name="centre"/>.</summary>
    public double[] Variances(double[] centre)
    {
        var shared = new double[centre.Length];
        for (var item = 0; item < centre.Length; item++)
        {
            for (var other = 0; other < centre.Length; other++)
                shared[item] += this[item, other] * centre[other];
        }

        var ofMean = Vectors.Dot(shared, centre);
        for (var item = 0; item < centre.Length; item++)
            shared[item] = Checked(this[item, item] - (2 * shared[item]) + ofMean);
        return shared;
    }

    /// <summary>Unlinked items give infinity minus infinity.</summary>
    private static double Checked(double variance) =>
        double.IsNaN(variance) ? double.PositiveInfinity : Math.Max(0, variance);
}
