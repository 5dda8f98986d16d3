using System.Runtime.CompilerServices;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Leaderboards.Terms;

/// <summary>Works out the advantage and the features for each result.</summary>
internal static class Covariates
{
    /// <summary>Values that differ by less than this share of their size are taken for equal.</summary>
    private const double Rounding = 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Covariate[] Of(ResultCollector results, LeaderboardOptions options)
    {
        if (!options.Advantage && options.Features.Count == 0)
            return [];

        var signs = new sbyte[results.Rows.Count];
        var hasAdvantage = new bool[signs.Length];
        var allHaveSides = true;
        var sources = results.Sources;
        for (var result = 0; result < signs.Length; result++)
        {
            var game = results.Observations.GameAt(sources[result]);
            signs[result] = (sbyte)results.SignOf(result, game);
            hasAdvantage[result] = game.FirstHasAdvantage;
            allHaveSides &= game.HasSides;
        }

        // With the winner always first, the mean is itself the evidence, and subtracting it would hide the effect.
        if (options.Features.Count > 0 && options.FeatureScale == FeatureScale.Standard && !allHaveSides)
            throw TermFaults.StandardNeedsSides().ToException();

        var covariates = new List<Covariate>();
        if (options.Advantage)
            covariates.Add(ForWinners(Term.Advantage, Advantages(hasAdvantage), signs));
        for (var feature = 0; feature < options.Features.Count; feature++)
        {
            var values = FeatureValues(results, feature, options);
            covariates.Add(ForWinners(options.Features[feature], values, signs));
        }

        return [.. covariates];
    }

    private static double[] Advantages(bool[] hasAdvantage)
    {
        if (!hasAdvantage.Contains(true))
            throw TermFaults.NoSides().ToException();
        var values = new double[hasAdvantage.Length];
        for (var result = 0; result < values.Length; result++)
            values[result] = hasAdvantage[result] ? 1 : 0;
        return values;
    }

    /// <summary>A feature on its scale, in favour of each game's first side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] FeatureValues(ResultCollector results, int feature, LeaderboardOptions options)
    {
        var name = options.Features[feature];
        var leads = results.Observations.Features[feature];
        var sources = results.Sources;
        var values = GC.AllocateUninitializedArray<double>(sources.Length);
        for (var result = 0; result < values.Length; result++)
        {
            values[result] = leads[sources[result]];
            if (!double.IsFinite(values[result]))
                throw TermFaults.Missing(name, NamesOf(results, result)).ToException();
        }

        var (min, max) = Vectors.Range(values);
        if (max - min <= Rounding * Math.Max(max, -min))
            throw TermFaults.Constant(name, isZero: max == 0).ToException();
        if (options.FeatureScale == FeatureScale.Standard)
            Standardize(values, results.Counts.Span);
        return values;
    }

    private static string[] NamesOf(ResultCollector results, int result) =>
        [results.Names[results.Rows[result][0]], results.Names[results.Rows[result][1]]];

    /// <summary>By the mean and the population's standard deviation, over the comparisons that are fitted.</summary>
    private static void Standardize(double[] values, ReadOnlySpan<double> counts)
    {
        var total = Vectors.Sum(counts);
        var mean = Vectors.Dot(values, counts) / total;
        var squares = 0.0;
        for (var result = 0; result < values.Length; result++)
        {
            values[result] -= mean;
            squares += counts[result] * values[result] * values[result];
        }

        Vectors.Scale(values, 1 / Math.Sqrt(squares / total));
    }

    /// <summary>Turns values in favour of the first side into scaled ones in favour of the winner, in place.</summary>
    private static Covariate ForWinners(string name, double[] values, sbyte[] signs)
    {
        // Dividing by the largest first keeps the squares of very large or very small values in range.
        var largest = Vectors.Largest(values);
        for (var result = 0; result < values.Length; result++)
            values[result] = signs[result] * values[result] / largest;
        var rootMeanSquare = Math.Sqrt(Vectors.WideDot(values, values) / values.Length);
        Vectors.Scale(values, 1 / rootMeanSquare);
        return new Covariate(name, values, largest * rootMeanSquare);
    }
}
