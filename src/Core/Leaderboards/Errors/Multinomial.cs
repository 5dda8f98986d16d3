using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Randomness;
using MathNet.Numerics;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <summary>
/// Draws as many copies as there are, with replacement, in a time that grows with the kinds of copy and only with the
/// root of their number. Poisson counts are multinomial given their total, so it draws those with means a little too
/// small, and makes up the total one copy at a time.
/// </summary>
internal sealed class Multinomial
{
    /// <summary>The Poisson total passes the one wanted, and is drawn again, about once in 700 times.</summary>
    private const double Margin = 3;

    /// <summary>From this mean up, rejection is quicker than inversion, and its constants hold.</summary>
    private const double LeastMeanForRejection = 10;

    private readonly double[] _means;
    private readonly double[] _chancesOfZero;
    private readonly double[] _runningTotals;
    private readonly double _total;

    /// <param name="copies">How many there are of each kind. They are whole numbers above zero.</param>
    public Multinomial(double[] copies)
    {
        _runningTotals = new double[copies.Length];
        for (var kind = 0; kind < copies.Length; kind++)
        {
            _total += copies[kind];
            _runningTotals[kind] = _total;
        }

        var share = Math.Max(0, 1 - (Margin / Math.Sqrt(_total)));
        _means = Array.ConvertAll(copies, count => share * count);
        _chancesOfZero = Array.ConvertAll(_means, mean => Math.Exp(-mean));
    }

    /// <summary>Writes how many copies of each kind were drawn.</summary>
    public void Draw(double[] drawn, ref Xoshiro random)
    {
        double missing;
        do
        {
            for (var kind = 0; kind < drawn.Length; kind++)
                drawn[kind] = Poisson(kind, ref random);
            missing = _total - Vectors.Sum(drawn);
        } while (missing < 0);

        // With a vast total, what is missing is vast too, and most of it is drawn in the same way again.
        while (missing > 10 * (drawn.Length + 100))
            missing -= AddMostOf(missing, drawn, ref random);
        for (; missing > 0; missing--)
        {
            var found = Array.BinarySearch(_runningTotals, random.NextUnit() * _total);
            drawn[found < 0 ? ~found : found + 1]++;
        }
    }

    private static double ByInversion(double mean, double chanceOfZero, ref Xoshiro random)
    {
        var count = 0;
        var chance = chanceOfZero;
        for (var left = random.NextUnit() - chance; left > 0 && chance > 0; left -= chance)
        {
            count++;
            chance *= mean / count;
        }

        return count;
    }

    /// <summary>Hörmann's transformed rejection with a squeeze (1993), whose constants these are.</summary>
    private static double ByRejection(double mean, ref Xoshiro random)
    {
        var width = 0.931 + (2.53 * Math.Sqrt(mean));
        var tail = -0.059 + (0.02483 * width);
        var squeeze = 0.9277 - (3.6224 / (width - 2));
        while (true)
        {
            var offset = random.NextUnit() - 0.5;
            var height = random.NextUnit();
            var toEdge = 0.5 - Math.Abs(offset);
            var count = Math.Floor((((2 * tail / toEdge) + width) * offset) + mean + 0.43);
            if (toEdge >= 0.07 && height <= squeeze)
                return count;
            if (count < 0 || (toEdge < 0.013 && height > toEdge))
                continue;

            var hat = (1.1239 + (1.1328 / (width - 3.4))) / ((tail / (toEdge * toEdge)) + width);
            var logChance = (count * Math.Log(mean)) - mean - LogFactorial(count);
            if (Math.Log(height * hat) <= logChance)
                return count;
        }
    }

    private static double LogFactorial(double count) =>
        count < 100 ? SpecialFunctions.FactorialLn((int)count) : SpecialFunctions.GammaLn(count + 1);

    private double Poisson(int kind, ref Xoshiro random) =>
        _means[kind] < LeastMeanForRejection
            ? ByInversion(_means[kind], _chancesOfZero[kind], ref random)
            : ByRejection(_means[kind], ref random);

    /// <summary>Adds at most so many copies, and returns how many it added.</summary>
    private double AddMostOf(double wanted, double[] drawn, ref Xoshiro random)
    {
        var share = (wanted - (Margin * Math.Sqrt(wanted))) / Vectors.Sum(_means);
        var more = new double[drawn.Length];
        for (var kind = 0; kind < more.Length; kind++)
        {
            var mean = share * _means[kind];
            more[kind] =
                mean < LeastMeanForRejection
                    ? ByInversion(mean, Math.Exp(-mean), ref random)
                    : ByRejection(mean, ref random);
        }

        var added = Vectors.Sum(more);
        if (added > wanted)
            return 0;
        Vectors.AddScaled(drawn, more, 1);
        return added;
    }
}
