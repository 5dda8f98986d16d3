using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;
using MathNet.Numerics;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>Whether comparisons follow the model, on which exactness depends. docs/plan.md explains the test.</summary>
internal sealed class ModelCheck
{
    private const int MostListed = 5;

    /// <summary>A leg of a cycle must lead by this many standard deviations.</summary>
    private const double ClearLead = 2;

    /// <summary>Legs that the search for cycles may look at, which takes about a second.</summary>
    private const long CycleSearchSteps = 50_000_000;

    private const int MostCyclesSearched = 100_000;

    private readonly Matchups _matchups;

    private ModelCheck(Matchups matchups)
    {
        _matchups = matchups;
        foreach (var pair in matchups.All)
            Deviance += pair.Deviance;
        DegreesOfFreedom = matchups.All.Length - matchups.Parameters;
        if (DegreesOfFreedom > 0)
            (PValue, Misfit) = TestSpread(matchups);
    }

    /// <summary>
    /// Against a free probability for each pair. It is near its degrees of freedom only if most pairs met often.
    /// </summary>
    public double Deviance { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>
    /// The chance of results this far from the fit if the model held; null if the design cannot contradict it.
    /// </summary>
    public double? PValue { get; }

    /// <summary>The root mean square by which a pair's true win probability differs from the fit's.</summary>
    /// <remarks>What chance alone would give is taken off.</remarks>
    public double Misfit { get; }

    /// <summary>The departure is beyond doubt, and large enough to matter.</summary>
    public bool IsClearlyViolated => PValue < 1e-4 && Misfit >= 0.01;

    /// <param name="counts">Whole comparisons.</param>
    public static ModelCheck Of(WinCounts counts) => new(new Matchups(counts));

    /// <summary>The pairs that add most to the deviance, with the item that did better than expected first.</summary>
    public Matchup[] WorstPairs()
    {
        if (DegreesOfFreedom == 0)
            return [];
        var worst = _matchups.All.OrderByDescending(pair => pair.Deviance).Take(MostListed);
        return [.. worst.Select(pair => pair.Surplus < 0 ? pair.Reversed : pair)];
    }

    /// <summary>Triples in which each item clearly beats the next, and the last the first. Clearest first.</summary>
    public Matchup[][] Cycles()
    {
        var leaderFirst = _matchups.All.Select(pair => pair.Lead < 0 ? pair.Reversed : pair);
        var legs = leaderFirst.Where(pair => pair.Lead >= ClearLead).ToDictionary(pair => (pair.First, pair.Second));
        var legsFrom = legs.Values.ToLookup(pair => pair.First);

        // Every cycle has a leg that goes against the order of the fit, and few legs do.
        var upsets = legs.Values.Where(pair => pair.Chance <= 0.5).OrderByDescending(pair => pair.Lead);
        var cycles = new List<Matchup[]>();
        var steps = 0L;
        foreach (var upset in upsets)
        {
            if (steps >= CycleSearchSteps || cycles.Count >= MostCyclesSearched)
                break;
            foreach (var second in legsFrom[upset.Second])
            {
                steps++;
                if (legs.TryGetValue((second.Second, upset.First), out var third))
                    cycles.Add([upset, second, third]);
            }
        }

        var clearestFirst = cycles.OrderByDescending(cycle => cycle.Min(leg => leg.Lead));
        return [.. clearestFirst.DistinctBy(ItemsOf).Take(MostListed)];
    }

    /// <summary>The same for a cycle whichever leg it starts from.</summary>
    private static (int, int, int) ItemsOf(Matchup[] cycle)
    {
        var items = cycle.Select(leg => leg.First).Order().ToArray();
        return (items[0], items[1], items[2]);
    }

    /// <summary>
    /// Pearson's statistic without each result's product with itself, so that it asks only whether the results of one
    /// pair err in the same direction. Its first three cumulants are known however few results a pair has.
    /// </summary>
    private static (double? PValue, double Misfit) TestSpread(Matchups matchups)
    {
        var leverages = Leverages(matchups);
        var excess = 0.0;
        var variance = 0.0;
        var skew = 0.0;
        var scale = 0.0;
        for (var index = 0; index < leverages.Length; index++)
        {
            var pair = matchups.All[index];

            // The added half keeps two upsets in a lopsided pair from outweighing all else.
            var weight = 1 / (pair.Variance + 0.5);
            var products = pair.Games * (pair.Games - 1);
            var gameVariance = pair.Variance / pair.Games;
            var tilt = 1 - (2 * pair.Chance);
            var free = 1 - leverages[index];
            var size = weight * gameVariance;

            var crossProducts = (pair.Surplus * (pair.Surplus - tilt)) - pair.Variance;
            var absorbedByFit = size * (pair.Games - 1) * leverages[index];
            excess += (weight * crossProducts) + absorbedByFit;
            variance += 2 * free * products * size * size;
            skew += 4 * free * products * size * size * ((2 * (pair.Games - 2) * size) + (weight * tilt * tilt));
            scale += free * weight * products;
        }

        // Less than this is a handful of repeated pairs, which can show nothing.
        if (variance < 0.5)
            return (null, 0);

        // The chi-squared law with the same three cumulants.
        var degrees = Math.Min(1e6, 8 * variance * variance * variance / (skew * skew));
        var statistic = Math.Max(0, degrees + (excess * Math.Sqrt(2 * degrees / variance)));
        var pValue = SpecialFunctions.GammaUpperRegularized(degrees / 2, statistic / 2);
        var misfit = Math.Sqrt(Math.Max(0, excess) / scale);
        return (pValue, misfit);
    }

    /// <summary>
    /// The share of each pair's variance that the fit absorbs. Among many items it is taken from the pair's own ends.
    /// </summary>
    private static double[] Leverages(Matchups matchups)
    {
        var network = matchups.Information;
        var inverse = network.Count <= Laplacian.DenseLimit ? new DenseFactor(network).Invert() : null;
        double VarianceOfDifference(Matchup pair) =>
            inverse is null
                ? (1 / network.Diagonal[pair.First]) + (1 / network.Diagonal[pair.Second])
                : inverse.Contrast(pair.First, pair.Second);

        var shares = new double[matchups.All.Length];
        for (var index = 0; index < shares.Length; index++)
            shares[index] = matchups.All[index].Variance * VarianceOfDifference(matchups.All[index]);
        var total = Vectors.Sum(shares);
        return Array.ConvertAll(shares, share => Math.Min(1, share * matchups.Parameters / total));
    }
}
