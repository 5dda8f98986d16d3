using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <param name="Point">The fit of a resample; null if it has none, as when it holds no tie for a tie term.</param>
/// <param name="Loose">The items that it leaves unbeaten, winless or unlinked, though the whole data do not.</param>
internal sealed record Resample(double[]? Point, int[] Loose);

/// <summary>Draws resamples and fits them. It reuses its arrays, so each thread has one of its own.</summary>
internal sealed class Resampler
{
    private const int MostQuickSteps = 20;
    private const int MostSweeps = 4;

    private readonly WholeFit _whole;
    private readonly UnitEntries _units;
    private readonly Multinomial _multinomial;
    private readonly double[] _drawn;
    private readonly double[] _counts;
    private readonly ResultTable _table;
    private readonly ILikelihood _likelihood;

    /// <summary>A thousandth of the least standard error, or less.</summary>
    private readonly double _tolerance;

    public Resampler(WholeFit whole, ResultTable table, UnitEntries units, Multinomial multinomial)
    {
        _whole = whole;
        _units = units;
        _multinomial = multinomial;
        _drawn = new double[units.Count];
        _counts = new double[table.Rows.Count];
        _table = table with { Counts = _counts };
        _likelihood = _table.ToLikelihood();
        _tolerance = Math.Clamp(1e-3 / Math.Sqrt(whole.Items.Wins.Total), 1e-9, 1e-4);
    }

    /// <summary>The result depends on the seed and the round alone.</summary>
    public Resample Fit(long seed, int round)
    {
        Draw(seed, round);
        var options = _whole.Options;
        var wins = IsPlainlyLinked() ? null : _table.ToWins();
        var loose = wins is null ? [] : LooseItems(wins);
        if (loose.Length > 0 && options.Prior == 0)
            options = options with { Prior = Leaderboard.WeakPrior };
        else if (FitQuickly() is { } point)
            return new Resample(point, loose);

        var estimate = Fitter.Fit(_likelihood, wins ?? _table.ToWins(), options, _whole.Estimate.ToPoint());
        return new Resample(estimate.Converged ? estimate.ToPoint() : null, loose);
    }

    private void Draw(long seed, int round)
    {
        var random = Xoshiro.For(seed, Purpose.Resample, round);
        _multinomial.Draw(_drawn, ref random);
        Array.Clear(_counts);
        var (starts, results, amounts, _) = _units;
        for (var unit = 0; unit < _drawn.Length; unit++)
        {
            for (var entry = starts[unit]; entry < starts[unit + 1]; entry++)
                _counts[results[entry]] += _drawn[unit] * amounts[entry];
        }
    }

    /// <summary>
    /// Whether a few sweeps find chains of wins from item 0 to every item and back. With ample data they do, long
    /// before the wins could be counted and their components found.
    /// </summary>
    private bool IsPlainlyLinked()
    {
        var itemCount = _table.ItemCount;
        var isBelow = new bool[itemCount];
        var isAbove = new bool[itemCount];
        isBelow[0] = true;
        isAbove[0] = true;
        var missing = 2 * (itemCount - 1);
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            for (var result = 0; result < _counts.Length && missing > 0; result++)
            {
                var members = _counts[result] > 0 ? _table.Rows[result] : [];
                for (var i = 1; i < members.Length; i++)
                    missing -= Spread(isBelow, members[0], members[i]) + Spread(isAbove, members[i], members[0]);
            }
        }

        return missing == 0;

        static int Spread(bool[] isReached, int from, int to)
        {
            if (!isReached[from] || isReached[to])
                return 0;
            isReached[to] = true;
            return 1;
        }
    }

    private int[] LooseItems(WinCounts wins)
    {
        var isBounded = _whole.Options.Phi is not null;
        var groups = isBounded ? Components.Connected(wins) : Components.Strong(wins);
        var wholeGroups = isBounded ? _whole.Items.Groups : _whole.Items.StrongGroups;
        return [.. Enumerable.Range(0, groups.Length).Where(item => groups[item] != 0 && wholeGroups[item] == 0)];
    }

    /// <summary>
    /// Newton's steps with the information of the whole data, which is factored already and is close to that of a
    /// resample. Null if they do not shrink fast, and the fitter must take over.
    /// </summary>
    private double[]? FitQuickly()
    {
        // The sparse solver would save nothing, and has a state that threads must not share.
        var itemCount = _table.ItemCount;
        if (itemCount > Laplacian.DenseLimit || _whole.Options.Phi is not null)
            return null;

        var point = _whole.Estimate.ToPoint();
        var lastSize = double.MaxValue;
        for (var steps = 0; steps < MostQuickSteps; steps++)
        {
            var gradient = _likelihood.Gradient(point);
            Vectors.AddScaled(gradient.AsSpan(0, itemCount), point, -_whole.Options.Prior);
            var step = _whole.Information.Solve(gradient, tolerance: 0);
            var size = Vectors.Largest(step);
            if (!(size < lastSize / 2))
                return null;

            Vectors.AddScaled(point, step, 1);
            if (size < _tolerance)
                return point;
            lastSize = size;
        }

        return null;
    }
}
