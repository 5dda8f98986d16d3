using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

/// <summary>The slope and curvature of the log-likelihood of some counts, as a function of the log-strengths.</summary>
internal sealed class Likelihood(WinCounts counts)
{
    /// <summary>Within this range of log-strengths, one exponential for each item serves all its rows.</summary>
    private const double WidestLinearRange = 600;

    /// <summary>Minus the Hessian at the point last given to <see cref="Gradient"/>.</summary>
    public Links Curvature { get; } =
        new(counts.Rows, new double[counts.Rows.IsPairs ? counts.Rows.Count : counts.Rows.Members.Length]);

    /// <summary>For each item, its wins less its expected wins.</summary>
    public double[] Gradient(double[] logStrengths)
    {
        var (min, max) = Vectors.Range(logStrengths);
        var strengths =
            max - min < WidestLinearRange ? Array.ConvertAll(logStrengths, log => Math.Exp(log - max)) : null;
        return counts.Rows.IsPairs ? OfPairs(logStrengths, strengths) : OfSets(logStrengths, strengths);
    }

    private double[] OfPairs(double[] logs, double[]? strengths)
    {
        var (gradient, weights) = (new double[logs.Length], Curvature.Weights);
        var pairs = counts.Rows.Members;
        var wins = counts.Counts;
        for (var row = 0; row < wins.Length; row++)
        {
            var (winner, loser) = (pairs[2 * row], pairs[(2 * row) + 1]);
            var (won, lost) = strengths is null
                ? (1, Math.Exp(Math.Min(logs[loser] - logs[winner], WidestLinearRange)))
                : (strengths[winner], strengths[loser]);
            var scale = 1 / (won + lost);
            var surprise = wins[row] * (lost * scale);
            gradient[winner] += surprise;
            gradient[loser] -= surprise;
            weights[row] = surprise * (won * scale);
        }

        return gradient;
    }

    private double[] OfSets(double[] logs, double[]? strengths)
    {
        var (gradient, rows) = (new double[logs.Length], counts.Rows);
        for (int row = 0, start = 0; row < rows.Count; start += rows[row++].Length)
        {
            var set = rows[row];
            var expected = Curvature.Weights.AsSpan(start, set.Length);
            for (var i = 0; i < set.Length; i++)
                expected[i] = strengths?[set[i]] ?? Math.Exp(Math.Min(logs[set[i]] - logs[set[0]], WidestLinearRange));

            var (count, scale) = (counts.Counts[row], 1 / Vectors.Sum(expected));
            expected[0] = count * (expected[0] * scale);
            for (var i = 1; i < set.Length; i++)
            {
                expected[i] = count * (expected[i] * scale);
                gradient[set[0]] += expected[i];
                gradient[set[i]] -= expected[i];
            }
        }

        return gradient;
    }
}
