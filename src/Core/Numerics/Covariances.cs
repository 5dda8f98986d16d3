namespace DistributedSampler.Core.Numerics;

/// <summary>The inverse of a <see cref="Laplacian"/>, good for combinations whose weights sum to zero.</summary>
internal sealed class Covariances(double[] inverse, int size, int[] placeOf)
{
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

    /// <summary>Writes the covariances of the items, each centred on the mean of all, into a matrix's corner.</summary>
    public void CopyCentred(double[][] matrix)
    {
        var columnMeans = new double[placeOf.Length];
        for (var item = 0; item < placeOf.Length; item++)
        {
            var row = matrix[item].AsSpan(0, placeOf.Length);
            for (var other = 0; other < row.Length; other++)
                row[other] = this[item, other];
            Vectors.Centre(row);
            Vectors.AddScaled(columnMeans, row, 1.0 / row.Length);
        }

        for (var item = 0; item < placeOf.Length; item++)
            Vectors.AddScaled(matrix[item].AsSpan(0, placeOf.Length), columnMeans, -1);
    }

    private double this[int first, int second] => inverse[(placeOf[first] * size) + placeOf[second]];

    /// <summary>Unlinked items give infinity minus infinity.</summary>
    private static double Checked(double variance) =>
        double.IsNaN(variance) ? double.PositiveInfinity : Math.Max(0, variance);
}
