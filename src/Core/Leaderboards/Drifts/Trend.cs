using MathNet.Numerics;

namespace DistributedSampler.Core.Leaderboards.Drifts;

/// <summary>
/// The score test of a slope and a bend in one item's log-strength over time. It regresses the item's surplus of wins
/// on the first two polynomials that are orthogonal, under the variances of its results, to a constant and each other.
/// </summary>
internal sealed class Trend
{
    /// <summary>With less variance than 20 even games have, the statistic is far from its χ² law.</summary>
    private const double LeastVariance = 5;

    /// <summary>A polynomial with less than this share of its variance left is rounding error.</summary>
    private const double LeastShare = 1e-6;

    // Sums over the results of their variance, or their surplus, times each power of the time since the origin.
    private readonly double[] _variances = new double[5];
    private readonly double[] _surpluses = new double[3];
    private double _origin = double.NaN;
    private double _earliest = double.PositiveInfinity;
    private double _latest = double.NegativeInfinity;

    public bool IsTestable => _variances[0] >= LeastVariance && _latest > _earliest && Fit().Degrees > 0;

    public double Statistic => Fit().Statistic;

    public double PValue
    {
        get
        {
            var fit = Fit();
            return fit.Degrees == 2
                ? Math.Exp(-fit.Statistic / 2)
                : SpecialFunctions.Erfc(Math.Sqrt(fit.Statistic / 2));
        }
    }

    /// <summary>The fitted path at the item's last time, less that at its first.</summary>
    public double Change => Path()(_latest) - Path()(_earliest);

    /// <param name="time">From 0 to 1.</param>
    /// <param name="surplus">Wins less expected wins.</param>
    /// <param name="variance">The variance of that surplus.</param>
    public void Add(double time, double surplus, double variance)
    {
        // Measuring from one of the item's own times keeps the digits of an item with a short life.
        if (double.IsNaN(_origin))
            _origin = time;
        _earliest = Math.Min(_earliest, time);
        _latest = Math.Max(_latest, time);
        var power = 1.0;
        for (var degree = 0; degree < _variances.Length; degree++)
        {
            _variances[degree] += variance * power;
            if (degree < _surpluses.Length)
                _surpluses[degree] += surplus * power;
            power *= time - _origin;
        }
    }

    /// <summary>By one Newton step, how far the log-strength is from its average at each time.</summary>
    public Func<double, double> Path()
    {
        var fit = Fit();
        var origin = _origin;
        return time => fit.Constant + ((time - origin) * (fit.Linear + ((time - origin) * fit.Quadratic)));
    }

    private Parabola Fit()
    {
        // The first polynomial is t − mean, and the second t² − meanSquare − tilt × (t − mean).
        var mean = _variances[1] / _variances[0];
        var meanSquare = _variances[2] / _variances[0];
        var slopeVariance = _variances[2] - (mean * _variances[1]);
        if (!(slopeVariance > LeastShare * _variances[2]))
            return default;
        var slopeScore = _surpluses[1] - (mean * _surpluses[0]);
        var slope = slopeScore / slopeVariance;

        var tilt = (_variances[3] - (mean * _variances[2])) / slopeVariance;
        var bendVariance = _variances[4] - (meanSquare * _variances[2]) - (tilt * tilt * slopeVariance);
        var bendScore = _surpluses[2] - (meanSquare * _surpluses[0]) - (tilt * slopeScore);
        var hasBend = bendVariance > LeastShare * _variances[4];
        var bend = hasBend ? bendScore / bendVariance : 0;

        var linear = slope - (bend * tilt);
        var constant = -(linear * mean) - (bend * meanSquare);
        return new Parabola(constant, linear, bend, (slope * slopeScore) + (bend * bendScore), hasBend ? 2 : 1);
    }

    private readonly record struct Parabola(
        double Constant,
        double Linear,
        double Quadratic,
        double Statistic,
        int Degrees
    );
}
