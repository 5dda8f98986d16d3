using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

/// <summary>
/// Maximizes any <see cref="ILikelihood"/> by Newton's method. The Hessian is a Laplacian, with a border if the
/// likelihood has further terms, so each step solves an electrical network.
/// </summary>
internal sealed class Fitter
{
    private const int MostSteps = 200;
    private const int StepsWithoutMaximum = 20;
    private const int MostRounds = 60;
    private const int MostBackOffs = 30;

    /// <summary>
    /// A step may change the gap between two compared items by this much. Beyond, curvature says little.
    /// </summary>
    private const double LongestStep = 4;

    private readonly ILikelihood _likelihood;
    private readonly WinCounts _wins;
    private readonly FitterOptions _options;
    private readonly RatioBound? _bound;
    private readonly int[] _groups;
    private readonly int _groupCount;
    private double[] _point;
    private int _steps;

    private Fitter(ILikelihood likelihood, WinCounts wins, FitterOptions options, double[]? warmStart)
    {
        _likelihood = likelihood;
        _wins = wins;
        _options = options;
        _groups = Components.Connected(wins);
        _groupCount = Components.Count(_groups);
        _bound = options.Phi is { } phi ? new RatioBound(wins, phi) : null;
        _point = new double[ItemCount + likelihood.StartingTerms.Length];
        likelihood.StartingTerms.CopyTo(_point, ItemCount);
        warmStart?.AsSpan(0, Math.Min(warmStart.Length, _point.Length)).CopyTo(_point);
        CentreGroups(_point);
    }

    private int ItemCount => _groups.Length;

    /// <summary>
    /// The plain fit, from which samplers take their weights. A change in its rounding changes samples.
    /// </summary>
    public static Estimate Fit(WinCounts counts, FitterOptions? options = null, double[]? warmStart = null) =>
        Fit(new ChoiceLikelihood(counts), counts, options ?? new FitterOptions(), warmStart);

    /// <param name="likelihood">What to maximize.</param>
    /// <param name="wins">
    /// Who beat whom, with a tie that is used as a win for both. It says which items are linked.
    /// </param>
    /// <param name="options">The prior and the bound.</param>
    /// <param name="warmStart">The first values of a point to start from.</param>
    public static Estimate Fit(ILikelihood likelihood, WinCounts wins, FitterOptions options, double[]? warmStart)
    {
        if (!double.IsFinite(options.Prior) || options.Prior < 0)
            throw new InvalidInputException($"The prior must be a number from 0 up, not {options.Prior}.");
        if (options.Phi is not (null or (>= 1 and < double.PositiveInfinity)))
        {
            throw new InvalidInputException(
                "Phi is a ratio of the stronger item to the weaker, "
                    + $"so it must be a number from 1 up, not {options.Phi}."
            );
        }

        if (wins.ItemCount < 2)
            return new Estimate(new double[wins.ItemCount], true, 0);
        return new Fitter(likelihood, wins, options, warmStart).Run();
    }

    private Estimate Run()
    {
        var hasMaximum = _options.Prior > 0 || Components.IsOne(_bound is null ? Components.Strong(_wins) : _groups);
        var converged = Maximize(hasMaximum ? MostSteps : StepsWithoutMaximum) && MeetBound();
        return new Estimate(_point[..ItemCount], converged && hasMaximum, _steps) { Terms = _point[ItemCount..] };
    }

    private bool MeetBound()
    {
        for (var round = 1; _bound?.Tighten(_point) > _options.Tolerance / 10; round++)
        {
            if (round == MostRounds || !Maximize(MostSteps))
                return false;
        }

        return true;
    }

    private bool Maximize(int steps)
    {
        var gradient = Gradient(_point);
        var size = 1.0;
        for (; steps > 0; steps--)
        {
            Links[] links = _bound is null ? [_likelihood.Links] : [_likelihood.Links, _bound.Curvature];
            var hessian = new Laplacian(ItemCount, links, _options.Prior);
            if (IsLevel(gradient, hessian, share: 1e-14))
                return true;

            var solver = new BorderedSolver(hessian, _likelihood.Border);
            if (solver.FlatTerm is not null)
                return false;
            var (step, solved) = solver.Solve(gradient, tolerance: size < 1e-2 ? 1e-4 : 1e-2);
            CentreGroups(step);
            size = Vectors.Largest(step);
            if (!double.IsFinite(size))
                return false;

            _steps++;
            if (size <= _options.Tolerance)
            {
                // An item whose curvature underflowed is given no step, however steep its slope.
                Vectors.AddScaled(_point, step, 1);
                return solved && IsLevel(gradient, hessian, share: Math.Max(1e-3, 10 * _options.Tolerance));
            }

            gradient = Advance(step, Vectors.Dot(gradient, step));
        }

        return false;
    }

    /// <summary>
    /// Backs off until the slope is not far downhill. Slopes keep their digits near the top, where values do not.
    /// </summary>
    private double[] Advance(double[] step, double slope)
    {
        var length = TrustedLength(step);
        for (var tries = 0; ; tries++)
        {
            double[] point = [.. _point];
            Vectors.AddScaled(point, step, length);
            var gradient = Gradient(point);
            var slopeThere = Vectors.Dot(gradient, step);
            if (slopeThere >= -0.1 * slope || tries == MostBackOffs)
            {
                _point = point;
                return gradient;
            }

            length *= double.IsNaN(slopeThere) ? 0.5 : Math.Clamp(slope / (slope - slopeThere), 0.3, 0.9);
        }
    }

    private double[] Gradient(double[] point)
    {
        var gradient = _likelihood.Gradient(point);
        _bound?.AddGradient(point, gradient);
        Vectors.AddScaled(gradient.AsSpan(0, ItemCount), point, -_options.Prior);
        CentreGroups(gradient);
        return gradient;
    }

    private double TrustedLength(double[] step)
    {
        var (min, max) = Vectors.Range(step.AsSpan(0, ItemCount));
        if (max - min <= LongestStep)
            return 1;

        var widest = 0.0;
        for (var row = 0; row < _wins.Rows.Count; row++)
        {
            var set = _wins.Rows[row];
            foreach (var loser in set[1..])
                widest = Math.Max(widest, Math.Abs(step[set[0]] - step[loser]));
        }

        return Math.Min(1, LongestStep / widest);
    }

    /// <summary>Whether no slope is more than a share of its own curvature.</summary>
    private bool IsLevel(double[] gradient, Laplacian hessian, double share)
    {
        var diagonal = hessian.Diagonal;
        var corner = _likelihood.Border.Corner;
        for (var i = 0; i < gradient.Length; i++)
        {
            var curvature = i < diagonal.Length ? diagonal[i] : corner[i - ItemCount][i - ItemCount];
            if (!(Math.Abs(gradient[i]) <= share * curvature))
                return false;
        }

        return true;
    }

    /// <summary>The likelihood ignores a shift of a whole group, and the prior is best with none.</summary>
    private void CentreGroups(double[] values)
    {
        var sums = new double[_groupCount];
        var sizes = new int[_groupCount];
        for (var item = 0; item < ItemCount; item++)
        {
            sums[_groups[item]] += values[item];
            sizes[_groups[item]]++;
        }

        for (var item = 0; item < ItemCount; item++)
            values[item] -= sums[_groups[item]] / sizes[_groups[item]];
    }
}
