using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <summary>
/// A covariance of centred items and terms, as a sum of outer products. Past <see cref="StandardErrors.ExactLimit"/>
/// items it keeps only the items' variances and the terms' rows.
/// </summary>
internal sealed class Moments
{
    private readonly double[] _variances;
    private readonly double[][] _rows;
    private readonly int _firstRow;

    public Moments(int itemCount, int termCount)
    {
        _variances = new double[itemCount];
        _firstRow = itemCount <= StandardErrors.ExactLimit ? 0 : itemCount;
        _rows = Vectors.Zeros(itemCount + termCount - _firstRow, itemCount + termCount);
    }

    public Moments(double[][] matrix, int itemCount)
    {
        _rows = matrix;
        _variances = new double[itemCount];
        for (var item = 0; item < itemCount; item++)
            _variances[item] = matrix[item][item];
    }

    /// <summary>Adds a vector's outer product with itself, times a weight.</summary>
    public void Add(double[] vector, double weight)
    {
        for (var item = 0; item < _variances.Length; item++)
            _variances[item] += weight * vector[item] * vector[item];
        for (var row = 0; row < _rows.Length; row++)
            Vectors.AddScaled(_rows[row], vector, weight * vector[_firstRow + row]);
    }

    public void Add(Moments other, double weight)
    {
        Vectors.AddScaled(_variances, other._variances, weight);
        for (var row = 0; row < _rows.Length; row++)
            Vectors.AddScaled(_rows[row], other._rows[row], weight);
    }

    public StandardErrors ToErrors()
    {
        var variances = Array.ConvertAll(_variances, variance => Math.Max(0, variance));
        var terms = _rows[(variances.Length - _firstRow)..];
        return new StandardErrors(variances, _firstRow == 0 ? Contrast : null, terms);
    }

    private double Contrast(int first, int second) =>
        Math.Max(0, _variances[first] + _variances[second] - (2 * _rows[first][second]));
}
