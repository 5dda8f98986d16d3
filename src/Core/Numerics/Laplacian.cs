using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Conductances among items. A block of pairs has one weight for each row. A block of sets has one for each member: its
/// link to a hub of the set's own, which stands for the clique with weights w(x)·w(y)/w(S) in room linear in the set.
/// </summary>
internal sealed record Links(Block Rows, double[] Weights);

/// <summary>The Laplacian of an electrical network, plus <paramref name="ground"/> times the identity.</summary>
internal sealed class Laplacian(int count, Links[] parts, double ground = 0)
{
    /// <summary>Up to this many items, dense elimination takes milliseconds.</summary>
    public const int DenseLimit = 400;

    private double[]? _diagonal;

    public int Count => count;

    public Links[] Parts => parts;

    public double Ground => ground;

    public double[] Diagonal => _diagonal ??= SumDiagonal();

    public static Laplacian Of(int count, int[] from, int[] to, double[] weights)
    {
        var pairs = new BlockBuilder(from.Length);
        for (var edge = 0; edge < from.Length; edge++)
            pairs.AddPair(from[edge], to[edge]);
        return new Laplacian(count, [new Links(pairs.Build(), weights)]);
    }

    public void Multiply(double[] potentials, double[] currents)
    {
        for (var item = 0; item < count; item++)
            currents[item] = ground * potentials[item];
        foreach (var (rows, weights) in parts)
        {
            if (rows.IsPairs)
                MultiplyPairs(rows.Members, weights, potentials, currents);
            else
                MultiplySets(rows, weights, potentials, currents);
        }
    }

    /// <summary>
    /// With this as a precision matrix, the variance of each potential against the mean weighted by
    /// <paramref name="centre"/>, which sums to 1. It is exact up to <see cref="DenseLimit"/> items, and estimated beyond.
    /// </summary>
    public double[] Variances(double[] centre) =>
        count <= DenseLimit ? new DenseFactor(this).Invert().Variances(centre) : EstimateVariances(centre);

    private static void MultiplyPairs(ReadOnlySpan<int> pairs, double[] weights, double[] potentials, double[] currents)
    {
        for (var i = 0; i + 1 < pairs.Length; )
        {
            // Rows come in runs with one first item. Its total stays in a register meanwhile.
            var first = pairs[i];
            var (potential, total) = (potentials[first], 0.0);
            for (; i + 1 < pairs.Length && pairs[i] == first; i += 2)
            {
                var current = weights[i >> 1] * (potential - potentials[pairs[i + 1]]);
                total += current;
                currents[pairs[i + 1]] -= current;
            }

            currents[first] += total;
        }
    }

    private static void MultiplySets(Block rows, double[] weights, double[] potentials, double[] currents)
    {
        for (int row = 0, start = 0; row < rows.Count; start += rows[row++].Length)
        {
            var set = rows[row];
            var (total, moment) = (0.0, 0.0);
            for (var i = 0; i < set.Length; i++)
                (total, moment) = (total + weights[start + i], moment + (weights[start + i] * potentials[set[i]]));
            for (var i = 0; i < set.Length && total > 0; i++)
                currents[set[i]] += weights[start + i] * (potentials[set[i]] - (moment / total));
        }
    }

    private double[] SumDiagonal()
    {
        var diagonal = Vectors.Filled(count, ground);
        foreach (var (rows, weights) in parts)
        {
            var members = rows.Members;
            for (var i = 0; rows.IsPairs && i < members.Length; i++)
                diagonal[members[i]] += weights[i >> 1];
            for (int row = 0, start = 0; !rows.IsPairs && row < rows.Count; start += rows[row++].Length)
            {
                var spokes = weights.AsSpan(start, rows[row].Length);
                var total = Vectors.Sum(spokes);
                for (var i = 0; i < spokes.Length && total > 0; i++)
                    diagonal[members[start + i]] += spokes[i] * (1 - (spokes[i] / total));
            }
        }

        return diagonal;
    }

    /// <summary>
    /// Solves for random currents whose covariance is this matrix. The part of an item's variance that is left once its
    /// neighbours are known is 1/diagonal exactly, so only the rest, small on a well-linked design, is left to chance.
    /// </summary>
    private double[] EstimateVariances(double[] centre)
    {
        var probes = (int)Math.Clamp(2e7 / (1.0 + parts.Sum(part => part.Weights.Length)), 4, 48);
        var (solver, random, variances) = (new LaplacianSolver(this), Xoshiro.For(0, Purpose.Probe), new double[count]);
        for (var probe = 0; probe < probes; probe++)
        {
            var currents = RandomCurrents(ref random);
            var potentials = solver.Solve(currents, tolerance: 1e-3).Potentials;
            var mean = Vectors.Dot(centre, potentials);
            for (var item = 0; item < count; item++)
            {
                var own = (1 - centre[item]) / Diagonal[item];
                var rest = potentials[item] - mean - (own * currents[item]);
                variances[item] +=
                    Diagonal[item] > 0
                        ? (((1 - centre[item]) * own) + (rest * rest)) / probes
                        : double.PositiveInfinity;
            }
        }

        return variances;
    }

    private double[] RandomCurrents(ref Xoshiro random)
    {
        var currents = new double[count];
        for (var item = 0; item < count; item++)
            currents[item] = Noise(ground, ref random);
        foreach (var (rows, weights) in parts)
        {
            var members = rows.Members;
            for (var i = 0; rows.IsPairs && i < members.Length; i += 2)
            {
                var current = Noise(weights[i >> 1], ref random);
                currents[members[i]] += current;
                currents[members[i + 1]] -= current;
            }

            for (int row = 0, start = 0; !rows.IsPairs && row < rows.Count; start += rows[row++].Length)
            {
                var spokes = weights.AsSpan(start, rows[row].Length);
                var (total, intoHub) = (Vectors.Sum(spokes), 0.0);
                for (var i = 0; i < spokes.Length; i++)
                {
                    var current = Noise(spokes[i], ref random);
                    currents[members[start + i]] += current;
                    intoHub += current;
                }

                for (var i = 0; i < spokes.Length && total > 0; i++)
                    currents[members[start + i]] -= intoHub * spokes[i] / total;
            }
        }

        return currents;

        static double Noise(double variance, ref Xoshiro random) =>
            Math.Sqrt(variance) * (((long)random.Next() >> 63) | 1);
    }
}
