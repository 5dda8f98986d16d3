using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Conductances among items. A block of pairs has one weight for each row. A block of sets has one for each member:
/// its link to a hub of the set's own, which stands for the clique with weights w(x)·w(y)/w(S) in linear room.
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
                MultiplyPairs(rows, weights, potentials, currents);
            else
                MultiplySets(rows, weights, potentials, currents);
        }
    }

    /// <summary>
    /// With this as a precision matrix, the variance of each potential against the mean weighted by
    /// <paramref name="centre"/>, which sums to 1. It is estimated past <see cref="DenseLimit"/> items.
    /// </summary>
    public double[] Variances(double[] centre) =>
        count <= DenseLimit ? new DenseFactor(this).Invert().Variances(centre) : VarianceProbes.Of(this, centre);

    private static void MultiplyPairs(Block rows, double[] weights, double[] potentials, double[] currents) =>
        Stretches.AddUp(rows.Count, currents, (start, end, totals) =>
            MultiplyPairs(Pair.All(rows.Members)[start..end], weights.AsSpan(start), potentials, totals)
        );

    private static void MultiplyPairs(
        ReadOnlySpan<Pair> pairs,
        Span<double> weights,
        double[] potentials,
        double[] currents
    )
    {
        for (var i = 0; i < pairs.Length; )
        {
            // Rows come in runs with one first item. Its total stays in a register meanwhile.
            var first = pairs[i].Winner;
            var potential = potentials[first];
            var total = 0.0;
            for (; i < pairs.Length && pairs[i].Winner == first; i++)
            {
                var second = pairs[i].Loser;
                var current = weights[i] * (potential - potentials[second]);
                total += current;
                currents[second] -= current;
            }

            currents[first] += total;
        }
    }

    private static void MultiplySets(Block rows, double[] weights, double[] potentials, double[] currents)
    {
        var start = 0;
        for (var row = 0; row < rows.Count; row++)
        {
            var set = rows[row];
            var spokes = weights.AsSpan(start, set.Length);
            start += set.Length;
            var total = 0.0;
            var moment = 0.0;
            for (var i = 0; i < set.Length; i++)
            {
                total += spokes[i];
                moment += spokes[i] * potentials[set[i]];
            }

            var hub = moment / total;
            for (var i = 0; i < set.Length && total > 0; i++)
                currents[set[i]] += spokes[i] * (potentials[set[i]] - hub);
        }
    }

    private static void AddPairDegrees(Block rows, double[] weights, double[] diagonal)
    {
        void Add(int start, int end, double[] totals)
        {
            var pairs = rows.Members;
            for (var i = 2 * start; i < 2 * end; i++)
                totals[pairs[i]] += weights[i >> 1];
        }

        Stretches.AddUp(rows.Count, diagonal, Add);
    }

    private static void AddSetDegrees(Block rows, double[] weights, double[] diagonal)
    {
        var start = 0;
        for (var row = 0; row < rows.Count; row++)
        {
            var set = rows[row];
            var spokes = weights.AsSpan(start, set.Length);
            start += set.Length;
            var total = Vectors.Sum(spokes);
            for (var i = 0; i < set.Length && total > 0; i++)
                diagonal[set[i]] += spokes[i] * (1 - (spokes[i] / total));
        }
    }

    private double[] SumDiagonal()
    {
        var diagonal = Vectors.Filled(count, ground);
        foreach (var (rows, weights) in parts)
        {
            if (rows.IsPairs)
                AddPairDegrees(rows, weights, diagonal);
            else
                AddSetDegrees(rows, weights, diagonal);
        }

        return diagonal;
    }
}
