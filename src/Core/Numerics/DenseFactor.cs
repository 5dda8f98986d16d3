namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Gaussian elimination of a small <see cref="Laplacian"/>. Each pivot is the sum of the conductances that are left,
/// so nothing is ever subtracted and weak links survive beside strong ones (as in Grassmann, Taksar and Heyman, 1985).
/// </summary>
internal sealed class DenseFactor
{
    /// <summary>Rows that are worked on together, so that they stay in the cache.</summary>
    private const int Panel = 16;

    private readonly int _size;
    private readonly int[] _placeOf;
    private readonly double[] _pivots;

    // Above the diagonal, row k holds the conductances from k to later places at the time that k is eliminated.
    private readonly double[] _upper;

    public DenseFactor(Laplacian laplacian)
    {
        // The last place is held at zero. It is the ground, or else the best-linked item, which keeps the inverse small.
        var n = laplacian.Count;
        _size = laplacian.Ground > 0 ? n + 1 : n;
        (_placeOf, _pivots, _upper) = (new int[n], new double[_size], new double[_size * _size]);
        var last = _size > n ? n : Array.IndexOf(laplacian.Diagonal, Vectors.Range(laplacian.Diagonal).Max);
        for (var item = 0; item < n; item++)
        {
            _placeOf[item] =
                item == last ? n - 1
                : item > last ? item - 1
                : item;
            if (_size > n)
                Row(item)[n] = laplacian.Ground;
        }

        foreach (var links in laplacian.Parts)
            Add(links);
        Eliminate();
    }

    /// <summary>Potentials that give these currents. In each group with no path to ground, one item is held at zero.</summary>
    public double[] Solve(double[] currents)
    {
        var values = new double[_size];
        for (var item = 0; item < currents.Length; item++)
            values[_placeOf[item]] = currents[item];
        for (var k = 0; k < _size; k++)
            Vectors.AddScaled(values.AsSpan(k + 1), Row(k)[(k + 1)..], Over(values[k], k));
        for (var k = _size - 1; k >= 0; k--)
            values[k] = Over(values[k] + Vectors.Dot(Row(k)[(k + 1)..], values.AsSpan(k + 1)), k);
        return Array.ConvertAll(_placeOf, place => values[place]);
    }

    /// <summary>The inverse, from the last row up: each potential is a weighted mean of later ones plus noise of its own.</summary>
    public Covariances Invert()
    {
        var inverse = new double[_size * _size];
        Span<double> From(int row, int column) => inverse.AsSpan((row * _size) + column, _size - column);
        for (var end = _size - 1; end > 0; end -= Panel)
        {
            var start = Math.Max(0, end - Panel);
            for (var later = end; later < _size; later++)
            {
                for (var k = start; k < end; k++)
                    AddScaled(From(k, end), From(later, end), Over(Row(k)[later], k));
            }

            for (var k = end - 1; k >= start; k--)
            {
                var links = Row(k)[(k + 1)..];
                for (var later = k + 1; later < end; later++)
                {
                    AddScaled(From(k, end), From(later, end), Over(Row(k)[later], k));
                    From(k, later)[0] = Over(Vectors.Dot(links, From(later, k + 1)), k);
                }

                From(k, k)[0] = (1 + Vectors.Dot(links, From(k, k + 1))) / _pivots[k];
                for (var later = k + 1; later < _size; later++)
                    From(later, k)[0] = From(k, later)[0];
            }
        }

        return new Covariances(inverse, _size, _placeOf);
    }

    private static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        if (factor != 0)
            Vectors.AddScaled(target, source, factor);
    }

    private Span<double> Row(int place) => _upper.AsSpan(place * _size, _size);

    private double Over(double value, int place) => _pivots[place] > 0 ? value / _pivots[place] : 0;

    private void Add(Links links)
    {
        var (rows, weights) = links;
        for (int row = 0, start = 0; row < rows.Count; start += rows[row++].Length)
        {
            var set = rows[row];
            var total = rows.IsPairs ? 1 : Vectors.Sum(weights.AsSpan(start, set.Length));
            for (var i = 1; i < set.Length && total > 0; i++)
            {
                for (var j = 0; j < i; j++)
                {
                    var (first, second) = (_placeOf[set[i]], _placeOf[set[j]]);
                    _upper[(Math.Min(first, second) * _size) + Math.Max(first, second)] += rows.IsPairs
                        ? weights[row]
                        : weights[start + i] / total * weights[start + j];
                }
            }
        }
    }

    private void Eliminate()
    {
        for (var start = 0; start < _size; start += Panel)
        {
            for (var i = start; i < _size; i++)
            {
                var links = Row(i)[(i + 1)..];
                for (var k = start; k < Math.Min(i, start + Panel); k++)
                    AddScaled(links, Row(k)[(i + 1)..], Over(Row(k)[i], k));
                if (i < start + Panel)
                    _pivots[i] = Vectors.Sum(links);
            }
        }
    }
}

/// <summary>The inverse of a <see cref="Laplacian"/>, good for contrasts: combinations whose weights sum to zero.</summary>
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

    private double this[int first, int second] => inverse[(placeOf[first] * size) + placeOf[second]];

    /// <summary>Unlinked items give infinity minus infinity.</summary>
    private static double Checked(double variance) =>
        double.IsNaN(variance) ? double.PositiveInfinity : Math.Max(0, variance);
}
