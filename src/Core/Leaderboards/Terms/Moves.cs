using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Leaderboards.Terms;

/// <summary>Finds how far each item moved because of each covariate, by fitting again without it.</summary>
internal static class Moves
{
    /// <summary>The last Newton step is taken too, which leaves an error near the square of this.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>For each item, a move for each covariate.</summary>
    public static Move[][] Of(WholeFit whole)
    {
        var (items, table, options, estimate, information) = whole;
        if (options.Phi is null)
            options = options with { Tolerance = Tolerance };
        var without = new double[table.Covariates.Length][];
        Parallel.For(0, without.Length, term => without[term] = FitWithout(term));

        var ranks = new RankOrder(items.Names, estimate.LogStrengths).Ranks;
        var moves = Array.ConvertAll(ranks, _ => new Move[without.Length]);
        for (var term = 0; term < without.Length; term++)
        {
            var ranksWithout = new RankOrder(items.Names, without[term]).Ranks;
            for (var item = 0; item < ranks.Length; item++)
            {
                var rise = estimate.LogStrengths[item] - without[term][item];
                moves[item][term] = new Move(table.Covariates[term].Name, rise, ranksWithout[item] - ranks[item]);
            }
        }

        return moves;

        double[] FitWithout(int term)
        {
            var smaller = table with { Covariates = Remove(table.Covariates, term) };
            var start = Remove(PointWithout(term, estimate, information), table.ItemCount + term);
            var fit = Fitter.Fit(smaller.ToLikelihood(), items.Wins, options, start);
            if (!fit.Converged)
                fit = Fitter.Fit(smaller.ToLikelihood(), items.Wins, options, warmStart: null);
            return fit.LogStrengths;
        }
    }

    /// <summary>Where the maximum would be with the term held at zero, if the likelihood were quadratic.</summary>
    private static double[] PointWithout(int term, Estimate estimate, Information information)
    {
        var point = estimate.ToPoint();
        var covariances = information.CovariancesOf(term);
        var variance = covariances[estimate.LogStrengths.Length + term];
        Vectors.AddScaled(point, covariances, -estimate.Terms[term] / variance);
        return point;
    }

    private static T[] Remove<T>(T[] values, int index) => [.. values.AsSpan(0, index), .. values.AsSpan(index + 1)];
}
