using System.Runtime.CompilerServices;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <summary>
/// The covariance H⁻¹MH⁻¹, where H is the information and M sums the outer products of the units' scores. A prior adds
/// its precision to M as well as to H. Otherwise an item that rests on the prior would seem to be known exactly.
/// </summary>
internal static class Sandwich
{
    /// <summary>With too many items to invert H, an error is then within about 6% of its exact value.</summary>
    private const int Probes = 128;

    /// <summary>The most numbers, 32 MB of them, for which the scores of all the units are held at once.</summary>
    private const long MostHeld = 1 << 22;

    public static Moments Of(Information information, Units units) =>
        information.Items.Count <= StandardErrors.ExactLimit
            ? Exact(information, units)
            : Probe(information, units.ToEntries());

    /// <summary>The part that the prior alone adds.</summary>
    public static Moments OfPrior(Information information) =>
        information.Items.Ground > 0
            ? Of(information, Units.None)
            : new Moments(information.Items.Count, information.TermCount);

    private static Moments Exact(Information information, Units units)
    {
        var middle = Vectors.Zeros(information.Size, information.Size);
        for (var item = 0; item < information.Items.Count; item++)
            middle[item][item] = information.Items.Ground;

        if (units.Clusters > 0 && (long)units.Count * information.Size <= MostHeld)
            AddAllAtOnce(middle, information, units);
        else
            AddOneByOne(middle, information, units.ToEntries());

        var inverse = information.Invert();
        return new Moments(Matrices.Multiply(inverse, Matrices.Multiply(middle, inverse)), information.Items.Count);
    }

    /// <summary>
    /// Takes the results in their order. Those of one cluster lie far apart, and fetching them is slow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddAllAtOnce(double[][] middle, Information information, Units units)
    {
        var itemCount = information.Items.Count;
        var scores = Vectors.Zeros(information.Size, units.Count);
        var slopes = new double[information.Size];
        var curvatures = new double[information.Size];
        var counts = units.Counts.Span;
        var rows = information.Likelihood.Rows;
        for (var result = 0; result < counts.Length; result++)
        {
            // With the root of the copies in each, a product of two scores counts once for each copy.
            var unit = units.UnitOf[result];
            var amount = counts[result] / Math.Sqrt(units.Copies[unit]);
            var members = rows[result];
            information.Likelihood.Score(result, slopes, curvatures);
            for (var i = 0; i < members.Length; i++)
                scores[members[i]][unit] += amount * slopes[i];
            for (var term = 0; term < information.TermCount; term++)
                scores[itemCount + term][unit] += amount * slopes[members.Length + term];
        }

        Matrices.AddProducts(middle, scores);
    }

    private static void AddOneByOne(double[][] middle, Information information, UnitEntries units)
    {
        var score = new UnitScore(information, units);
        for (var unit = 0; unit < units.Count; unit++)
        {
            score.Load(unit);
            AddOuterProduct(middle, score, units.Copies[unit]);
        }
    }

    private static void AddOuterProduct(double[][] matrix, UnitScore score, double weight)
    {
        var values = score.Values;
        var isDense = 8 * score.Touched.Length > values.Length;
        foreach (var place in score.Touched)
        {
            var row = matrix[place];
            var factor = weight * values[place];
            if (isDense)
            {
                Vectors.AddScaled(row, values, factor);
                continue;
            }

            foreach (var other in score.Touched)
                row[other] += factor * values[other];
        }
    }

    /// <summary>
    /// Deals the units out to a few sums, each unit with a random sign. The outer products of those sums add up to M
    /// on average, and exactly when no sum has two units.
    /// </summary>
    private static Moments Probe(Information information, UnitEntries units)
    {
        var itemCount = information.Items.Count;
        var moments = new Moments(itemCount, information.TermCount);
        var score = new UnitScore(information, units);
        var random = Xoshiro.For(0, Purpose.Probe, 3);
        for (var probe = 0; probe < Probes; probe++)
        {
            var sum = new double[information.Size];
            for (var item = probe; item < itemCount; item += Probes)
                sum[item] = VarianceProbes.Noise(information.Items.Ground, ref random);
            for (var unit = probe; unit < units.Count; unit += Probes)
            {
                score.Load(unit);
                var factor = VarianceProbes.Noise(units.Copies[unit], ref random);
                foreach (var place in score.Touched)
                    sum[place] += factor * score.Values[place];
            }

            moments.Add(information.Solve(sum, tolerance: 1e-4), weight: 1);
        }

        return moments;
    }
}
