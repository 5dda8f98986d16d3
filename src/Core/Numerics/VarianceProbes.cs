using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Estimates the variances under a large <see cref="Laplacian"/>, by solving for random currents whose covariance is
/// that matrix. The part of an item's variance that is left once its neighbours are known is 1/diagonal exactly, so
/// only the rest, which is small on a well-linked design, is left to chance.
/// </summary>
internal static class VarianceProbes
{
    /// <summary>The variance of each potential against the mean weighted by <paramref name="centre"/>.</summary>
    public static double[] Of(Laplacian laplacian, double[] centre)
    {
        var links = laplacian.Parts.Sum(part => part.Weights.Length);
        var probes = (int)Math.Clamp(2e7 / (1.0 + links), 4, 48);
        var solver = new LaplacianSolver(laplacian);
        var random = Xoshiro.For(0, Purpose.Probe);
        var diagonal = laplacian.Diagonal;
        var variances = new double[laplacian.Count];
        for (var probe = 0; probe < probes; probe++)
        {
            var currents = RandomCurrents(laplacian, ref random);
            var potentials = solver.Solve(currents, tolerance: 1e-3).Potentials;
            var mean = Vectors.Dot(centre, potentials);
            for (var item = 0; item < variances.Length; item++)
            {
                var own = (1 - centre[item]) / diagonal[item];
                var rest = potentials[item] - mean - (own * currents[item]);
                var variance = ((1 - centre[item]) * own) + (rest * rest);
                variances[item] += diagonal[item] > 0 ? variance / probes : double.PositiveInfinity;
            }
        }

        return variances;
    }

    /// <summary>Plus or minus the root of the variance.</summary>
    public static double Noise(double variance, ref Xoshiro random) =>
        Math.Sqrt(variance) * (((long)random.Next() >> 63) | 1);

    private static double[] RandomCurrents(Laplacian laplacian, ref Xoshiro random)
    {
        var currents = new double[laplacian.Count];
        for (var item = 0; item < currents.Length; item++)
            currents[item] = Noise(laplacian.Ground, ref random);
        foreach (var (rows, weights) in laplacian.Parts)
        {
            if (rows.IsPairs)
                AddPairNoise(rows.Members, weights, currents, ref random);
            else
                AddSetNoise(rows, weights, currents, ref random);
        }

        return currents;
    }

    private static void AddPairNoise(ReadOnlySpan<int> pairs, double[] weights, double[] currents, ref Xoshiro random)
    {
        for (var i = 0; i < pairs.Length; i += 2)
        {
            var current = Noise(weights[i >> 1], ref random);
            currents[pairs[i]] += current;
            currents[pairs[i + 1]] -= current;
        }
    }

    private static void AddSetNoise(Block rows, double[] weights, double[] currents, ref Xoshiro random)
    {
        var start = 0;
        for (var row = 0; row < rows.Count; row++)
        {
            var set = rows[row];
            var spokes = weights.AsSpan(start, set.Length);
            start += set.Length;
            var intoHub = 0.0;
            for (var i = 0; i < set.Length; i++)
            {
                var current = Noise(spokes[i], ref random);
                currents[set[i]] += current;
                intoHub += current;
            }

            var total = Vectors.Sum(spokes);
            for (var i = 0; i < set.Length && total > 0; i++)
                currents[set[i]] -= intoHub * spokes[i] / total;
        }
    }
}
