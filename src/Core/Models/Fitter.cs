using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

/// <summary>Maximum likelihood by Newton's method. The Hessian is a Laplacian, so each step solves an electrical network.</summary>
internal sealed class Fitter
{
    private const int MostSteps = 200;

    private const int MostRounds = 60;

    /// <summary>A step may change the log-odds of a comparison by this much, beyond which the curvature says little.</summary>
    private const double LongestStep = 4;

    private readonly WinCounts _counts;
    private readonly FitOptions _options;
    private readonly Likelihood _likelihood;
    private readonly RatioBound? _bound;
    private readonly int[] _groups;
    private double[] _point;
    private int _steps;

    private Fitter(WinCounts counts, FitOptions options, double[]? warmStart)
    {
        (_counts, _options, _likelihood, _groups) = (
            counts,
            options,
            new Likelihood(counts),
            Components.Connected(counts)
        );
        _bound = options.Phi is { } phi ? new RatioBound(counts, phi) : null;
        _point = new double[counts.ItemCount];
        warmStart?.AsSpan(0, Math.Min(warmStart.Length, _point.Length)).CopyTo(_point);
        Centre(_point);
    }

    public static Estimate Fit(WinCounts counts, FitOptions? options = null, double[]? warmStart = null)
    {
        options ??= new FitOptions();
        if (!double.IsFinite(options.Prior) || options.Prior < 0)
            throw new InvalidInputException($"The prior must be a number from 0 up, not {options.Prior}.");
        if (options.Phi is not (null or (>= 1 and < double.PositiveInfinity)))
            throw new InvalidInputException(
                $"Phi is a ratio of the stronger item to the weaker, so it must be a number from 1 up, not {options.Phi}."
            );
        return counts.ItemCount < 2
            ? new Estimate(new double[counts.ItemCount], true, 0)
            : new Fitter(counts, options, warmStart).Run();
    }

    private Estimate Run()
    {
        var exists =
            _options.Prior > 0
            || !(_bound is null ? Components.Strong(_counts) : _groups).AsSpan().ContainsAnyExcept(0);
        var converged = Maximize(exists ? MostSteps : 20);
        for (
            var round = 1;
            converged && _bound is not null && _bound.Tighten(_point) > _options.Tolerance / 10;
            round++
        )
            converged = round < MostRounds && Maximize(MostSteps);
        return new Estimate(_point, converged && exists, _steps);
    }

    private bool Maximize(int steps)
    {
        var gradient = Gradient(_point);
        for (var size = 1.0; steps > 0; steps--)
        {
            var hessian = new Laplacian(
                _point.Length,
                _bound is null ? [_likelihood.Curvature] : [_likelihood.Curvature, _bound.Curvature],
                _options.Prior
            );
            if (IsRoundingError(gradient, hessian.Diagonal))
                return true;

            var (step, solved) = new LaplacianSolver(hessian).Solve(gradient, size < 1e-2 ? 1e-4 : 1e-2);
            Centre(step);
            var (min, max) = Vectors.Range(step);
            size = Math.Max(max, -min);
            if (!double.IsFinite(size))
                return false;

            _steps++;
            if (size <= _options.Tolerance)
            {
                Vectors.AddScaled(_point, step, 1);
                return solved && !IsStuck(gradient, hessian.Diagonal);
            }

            gradient = Advance(
                step,
                Vectors.Dot(gradient, step),
                max - min <= LongestStep ? 1 : Math.Min(1, LongestStep / WidestChange(step))
            );
        }

        return false;
    }

    /// <summary>Backs off until the slope is not far downhill. Slopes keep their digits near the top, where values do not.</summary>
    private double[] Advance(double[] step, double slope, double length)
    {
        for (var tries = 0; ; tries++)
        {
            double[] point = [.. _point];
            Vectors.AddScaled(point, step, length);
            var gradient = Gradient(point);
            var slopeThere = Vectors.Dot(gradient, step);
            if (slopeThere >= -0.1 * slope || tries == 30)
            {
                _point = point;
                return gradient;
            }

            length *= Math.Clamp(slope / (slope - slopeThere), 0.3, 0.9);
        }
    }

    private double[] Gradient(double[] point)
    {
        var gradient = _likelihood.Gradient(point);
        _bound?.AddGradient(point, gradient);
        Vectors.AddScaled(gradient, point, -_options.Prior);
        Centre(gradient);
        return gradient;
    }

    private double WidestChange(double[] step)
    {
        var widest = 0.0;
        for (var row = 0; row < _counts.Rows.Count; row++)
        {
            var set = _counts.Rows[row];
            foreach (var loser in set[1..])
                widest = Math.Max(widest, Math.Abs(step[set[0]] - step[loser]));
        }

        return widest;
    }

    private static bool IsRoundingError(double[] gradient, double[] diagonal) => IsWithin(gradient, diagonal, 1e-14);

    /// <summary>An item whose curvature underflowed is given no step, however steep its slope.</summary>
    private bool IsStuck(double[] gradient, double[] diagonal) =>
        !IsWithin(gradient, diagonal, Math.Max(1e-3, 10 * _options.Tolerance));

    private static bool IsWithin(double[] gradient, double[] diagonal, double share)
    {
        for (var item = 0; item < gradient.Length; item++)
        {
            if (!(Math.Abs(gradient[item]) <= share * diagonal[item]))
                return false;
        }

        return true;
    }

    /// <summary>The likelihood ignores a shift of a whole group, and the prior is best with none.</summary>
    private void Centre(double[] values)
    {
        var (sums, sizes) = (new double[values.Length], new int[values.Length]);
        for (var item = 0; item < values.Length; item++)
            (sums[_groups[item]], sizes[_groups[item]]) = (
                sums[_groups[item]] + values[item],
                sizes[_groups[item]] + 1
            );
        for (var item = 0; item < values.Length; item++)
            values[item] -= sums[_groups[item]] / sizes[_groups[item]];
    }
}
