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

    private static readonly Units NoUnits = new([0], [], [], []);

    public static Moments Of(Information information, Units units) =>
        information.Items.Count <= StandardErrors.ExactLimit ? Exact(information, units) : Probe(information, units);

    /// <summary>The part that the prior alone adds.</summary>
    public static Moments OfPrior(Information information) =>
        information.Items.Ground > 0
            ? Of(information, NoUnits)
            : new Moments(information.Items.Count, information.TermCount);

    private static Moments Exact(Information information, Units units)
    {
        var middle = Vectors.Zeros(information.Size, information.Size);
        for (var item = 0; item < information.Items.Count; item++)
            middle[item][item] = information.Items.Ground;

        var score = new UnitScore(information, units);
        for (var unit = 0; unit < units.Count; unit++)
        {
            score.Load(unit);
            AddOuterProduct(middle, score, units.Copies[unit]);
        }

        var inverse = information.Invert();
        return new Moments(Matrices.Multiply(inverse, Matrices.Multiply(middle, inverse)), information.Items.Count);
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
    private static Moments Probe(Information information, Units units)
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
