using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

/// <summary>The Bradley-Terry-Luce model: an item is chosen from a set in proportion to its strength.</summary>
/// <param name="rows">The sets, each with its winner first.</param>
/// <param name="counts">How often each happened.</param>
internal sealed class ChoiceLikelihood(Block rows, ReadOnlyMemory<double> counts) : ILikelihood
{
    /// <summary>Within this range of log-strengths, one exponential for each item serves all its rows.</summary>
    private const double WidestLinearRange = 600;

    private double[] _logs = [];
    private double[]? _strengths;

    public ChoiceLikelihood(WinCounts counts)
        : this(counts.Rows, counts.CountsMemory) { }

    public Block Rows => rows;

    public double[] StartingTerms => [];

    public Links Links { get; } = new(rows, new double[rows.IsPairs ? rows.Count : rows.Members.Length]);

    public Border Border => Border.None;

    /// <summary>For each item, its wins less its expected wins.</summary>
    public double[] Gradient(double[] point)
    {
        var (min, max) = Vectors.Range(point);
        _logs = point;
        _strengths = max - min < WidestLinearRange ? Array.ConvertAll(point, log => Math.Exp(log - max)) : null;
        if (!rows.IsPairs)
            return OfSets(_logs, _strengths);
        var gradient = new double[point.Length];
        Stretches.AddUp(counts.Length, gradient, AddPairs);
        return gradient;
    }

    public void Score(int row, Span<double> slopes, Span<double> curvatures)
    {
        var set = rows[row];
        var total = FillStrengths(set, _logs, _strengths, slopes[..set.Length]);
        for (var i = 0; i < set.Length; i++)
        {
            var chance = slopes[i] / total;
            slopes[i] = (i == 0 ? 1 : 0) - chance;
            curvatures[i] = chance * (1 - chance);
        }
    }

    private static double Odds(double[] logs, int item, int against) =>
        Math.Exp(Math.Min(logs[item] - logs[against], WidestLinearRange));

    /// <summary>Writes the strengths of a set's members on some common scale, and returns their sum.</summary>
    private static double FillStrengths(ReadOnlySpan<int> set, double[] logs, double[]? strengths, Span<double> into)
    {
        for (var i = 0; i < set.Length; i++)
            into[i] = strengths?[set[i]] ?? Odds(logs, set[i], set[0]);
        return Vectors.Sum(into);
    }

    private void AddPairs(int start, int end, double[] gradient)
    {
        var logs = _logs;
        var strengths = _strengths;
        var weights = Links.Weights;
        var pairs = rows.Members;
        var wins = counts.Span;
        for (var row = start; row < end; row++)
        {
            var winner = pairs[2 * row];
            var loser = pairs[(2 * row) + 1];
            var won = strengths is null ? 1 : strengths[winner];
            var lost = strengths is null ? Odds(logs, loser, winner) : strengths[loser];
            var scale = 1 / (won + lost);
            var surprise = wins[row] * (lost * scale);
            gradient[winner] += surprise;
            gradient[loser] -= surprise;
            weights[row] = surprise * (won * scale);
        }
    }

    private double[] OfSets(double[] logs, double[]? strengths)
    {
        var gradient = new double[logs.Length];
        var wins = counts.Span;
        var start = 0;
        for (var row = 0; row < rows.Count; row++)
        {
            var set = rows[row];
            var expected = Links.Weights.AsSpan(start, set.Length);
            start += set.Length;

            var scale = 1 / FillStrengths(set, logs, strengths, expected);
            expected[0] = wins[row] * (expected[0] * scale);
            for (var i = 1; i < set.Length; i++)
            {
                expected[i] = wins[row] * (expected[i] * scale);
                gradient[set[0]] += expected[i];
                gradient[set[i]] -= expected[i];
            }
        }

        return gradient;
    }
}
