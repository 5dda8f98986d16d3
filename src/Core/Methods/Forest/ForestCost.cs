using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>What a forest sample costs, and the rate of stop cards at which it costs least.</summary>
internal static class ForestCost
{
    /// <summary>How often a failed attempt takes a card from a small pile, which it visits last.</summary>
    private const double FailureShare = 0.3;

    /// <summary>The lengths of the first walk that are tried, as multiples of the excess.</summary>
    private static readonly double[] Reaches = [1.25, 1.5, 1.8, 2.2, 2.7, 3.3, 4, 5, 7];

    /// <param name="logD">The estimate.</param>
    /// <param name="gamma">The power of it from which the weights came.</param>
    /// <param name="logWeights">The weights.</param>
    /// <param name="walk">The walk under them.</param>
    /// <param name="patience">M.</param>
    public static PileCosts Predict(
        double[] logD,
        double gamma,
        double[] logWeights,
        (double[] Pi, Laplacian Network) walk,
        int patience
    )
    {
        var (pi, network) = walk;
        var d = Array.ConvertAll(logD, Math.Exp);
        var hitting = network.Variances(d);
        var excess = Excess(d, network, Vectors.Dot(d, hitting), patience);

        // If the first walk may last for a time `reach`, about e^(-excess/reach) of the attempts succeed.
        // The emptiest pile sets the cost.
        double[] Costs(double reach)
        {
            var attempts = Math.Exp(excess / reach);
            var firstWalks = attempts * reach / 2;
            var laterWalks = 1 + (FailureShare * (attempts - 1));
            return [.. pi.Select((mass, x) => mass * (firstWalks + (hitting[x] * laterWalks)))];
        }

        var bestReach = Reaches.Select(factor => factor * excess).MinBy(reach => Costs(reach).Max());
        var totalWeight = logWeights.Sum(Math.Exp);
        var totalMass = logD.Select((log, x) => Math.Exp(log - logWeights[x])).Sum();
        var stopRate = patience / bestReach * totalWeight * totalMass;
        var costs = Costs(bestReach);
        var cost = CostModel.Bounded(costs.Max());
        var tuned = new Tuned(gamma, logWeights, cost, StopRate: double.IsFinite(stopRate) ? stopRate : 0);
        return new PileCosts(tuned, costs);
    }

    /// <summary>
    /// What an attempt adds to its first walk in erased loops and height, by a rule fitted to measurements. With a
    /// patience of 1 it is the trace, Σ 1/λ. With more it falls to three parts: the loops beyond one visit to each
    /// item, the length of a walk until it meets itself, and the longest single visit.
    /// </summary>
    private static double Excess(double[] d, Laplacian network, double trace, int patience)
    {
        double[] visits = [.. d.Select((mass, x) => mass * (1 - mass) * (1 - mass) / network.Diagonal[x])];
        var loops = Math.Max(0, trace - visits.Sum());
        var walk = 1 / Math.Sqrt(Vectors.Dot(network.Diagonal, network.Diagonal));
        var least = Math.Min(trace, (2 * loops) + (2.5 * walk) + visits.Max());
        return least + ((trace - least) / patience);
    }
}
