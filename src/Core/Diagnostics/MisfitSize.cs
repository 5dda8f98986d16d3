using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>How far samples stray from the fit when the data miss the model. docs/guarantees.md has the method.</summary>
/// <param name="Distance">The total variation between the fit and the law that samples nearly follow.</param>
/// <param name="FitError">The total variation that the fit's own sampling error would give.</param>
internal sealed record MisfitSize(double Distance, double FitError)
{
    /// <summary>Steps along a link that the search for the law may take, in about a second.</summary>
    private const double MostSteps = 2e8;

    private const double Tolerance = 1e-7;

    /// <summary>Null unless the comparisons clearly break the model.</summary>
    public static MisfitSize? IfClear(WinCounts counts) =>
        counts.Rows.Count > 0 && ModelCheck.Of(counts).IsClearlyViolated ? Of(counts) : null;

    /// <summary>Among the largest group of items that all beat each other through chains of wins.</summary>
    public static MisfitSize Of(WinCounts counts)
    {
        var core = CoreOf(counts);
        if (core.ItemCount < 2)
            return new MisfitSize(0, 0);

        var estimate = Fitter.Fit(core, new FitterOptions { Tolerance = 1e-5 });
        var fit = estimate.Probabilities();
        var law = StationaryLaw(core.ToPairs(), fit);
        var distance = fit.Zip(law, (fitted, followed) => Math.Abs(fitted - followed)).Sum() / 2;
        return new MisfitSize(distance, SamplingError(core, estimate.LogStrengths, fit));
    }

    private static WinCounts CoreOf(WinCounts counts)
    {
        var groups = Components.Strong(counts);
        var size = 0;
        var newIds = Array.ConvertAll(groups, group => group == 0 ? size++ : -1);
        return size == groups.Length ? counts : counts.Restrict(newIds, size);
    }

    /// <summary>Of the walk that leaves an item for whoever beat it, at the rate at which that happened.</summary>
    private static double[] StationaryLaw(WinCounts pairs, double[] start)
    {
        var losses = pairs.Losses();
        var rows = Pair.All(pairs.Rows.Members);
        double[] law = [.. start];
        var inflow = new double[law.Length];
        for (var sweeps = Math.Max(50, MostSteps / rows.Length); sweeps > 0; sweeps--)
        {
            Array.Clear(inflow);
            for (var row = 0; row < rows.Length; row++)
                inflow[rows[row].Winner] += law[rows[row].Loser] * pairs.Counts[row];

            // Half a step, since a whole one would swing to and fro on a design with two sides.
            var change = 0.0;
            for (var item = 0; item < law.Length; item++)
            {
                var step = ((inflow[item] / losses[item]) - law[item]) / 2;
                law[item] += step;
                change += Math.Abs(step);
            }

            if (change < Tolerance)
                break;
        }

        var total = law.Sum();
        return Array.ConvertAll(law, mass => mass / total);
    }

    /// <summary>A normal error has a mean size of √(2/π) standard deviations.</summary>
    private static double SamplingError(WinCounts counts, double[] logStrengths, double[] fit)
    {
        var information = new Information(new ChoiceLikelihood(counts), logStrengths, prior: 0);
        var variances = information.Items.Variances(fit);
        var meanError = fit.Zip(variances, (mass, variance) => mass * Math.Sqrt(2 * variance / Math.PI)).Sum();
        return Math.Min(1, meanError / 2);
    }
}
