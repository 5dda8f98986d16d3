using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Gaussian elimination of a small <see cref="Laplacian"/>. Each pivot is the sum of the conductances that are left,
/// so nothing is ever subtracted and weak links survive beside strong ones (Grassmann, Taksar and Heyman, 1985).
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
        var itemCount = laplacian.Count;
        var hasGround = laplacian.Ground > 0;
        _size = hasGround ? itemCount + 1 : itemCount;
        _pivots = new double[_size];
        _upper = new double[_size * _size];

        // The last place is held at zero. It is the ground, or the best-linked item, which keeps the inverse small.
        var held = hasGround ? itemCount : Array.IndexOf(laplacian.Diagonal, Vectors.Range(laplacian.Diagonal).Max);
        _placeOf = new int[itemCount];
        for (var item = 0; item < itemCount; item++)
        {
            var shifted = item > held ? item - 1 : item;
            _placeOf[item] = item == held ? itemCount - 1 : shifted;
            if (hasGround)
                Row(item)[itemCount] = laplacian.Ground;
        }

        foreach (var links in laplacian.Parts)
        {
            if (links.Rows.IsPairs)
                AddPairs(links.Rows.Members, links.Weights);
            else
                AddSets(links.Rows, links.Weights);
        }

        Eliminate();
    }

    /// <summary>Potentials that give these currents. A group with no path to ground has one item at zero.</summary>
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

    /// <summary>The inverse, from the last row up: a potential is a mean of later ones plus its own noise.</summary>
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

    private void AddPairs(ReadOnlySpan<int> pairs, double[] weights)
    {
        for (var i = 0; i + 1 < pairs.Length; i += 2)
            Link(pairs[i], pairs[i + 1], weights[i >> 1]);
    }

    private void AddSets(Block rows, double[] weights)
    {
        var start = 0;
        for (var row = 0; row < rows.Count; row++)
        {
            var set = rows[row];
            var spokes = weights.AsSpan(start, set.Length);
            start += set.Length;
            var total = Vectors.Sum(spokes);
            for (var i = 1; i < set.Length && total > 0; i++)
            {
                for (var j = 0; j < i; j++)
                    Link(set[i], set[j], spokes[i] / total * spokes[j]);
            }
        }
    }

    private void Link(int item, int other, double conductance)
    {
        var earlier = Math.Min(_placeOf[item], _placeOf[other]);
        var later = Math.Max(_placeOf[item], _placeOf[other]);
        _upper[(earlier * _size) + later] += conductance;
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
