using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>What would be left of the input with a least number of comparisons for each item.</summary>
/// <param name="MinComparisons">The fewest comparisons with which an item stays.</param>
/// <param name="Items">How many items stay.</param>
/// <param name="ExpectedSamples">What forest would give, by the cost model.</param>
internal sealed record Restriction(long MinComparisons, int Items, double ExpectedSamples);

/// <summary>The two ways to more samples: leave out rare items, or compare the right pairs.</summary>
internal static class YieldAdvice
{
    private const int MostPairs = 5;

    /// <summary>Fitted to the real files: a block that could give m samples loses about this many times √m.</summary>
    private const double ShortInputLoss = 2.5;

    /// <summary>A removal that needs more passes is undoing a chain from its ends, and leaves nothing.</summary>
    private const int MostPasses = 50;

    /// <summary>Rising thresholds, each of which gives at least half as many samples again as the one before.</summary>
    public static IEnumerable<Restriction> Restrictions(YieldLimits limits)
    {
        var counts = limits.Counts;
        var mostSamples = ForestSamples(limits);
        var items = counts.ItemCount;
        var kept = Enumerable.Repeat(true, items).ToArray();
        foreach (var least in RoundNumbers())
        {
            var left = RemoveRare(counts, kept, least);
            if (left < Math.Max(2, counts.ItemCount / 10))
                yield break;
            if (left == items)
                continue;

            items = left;
            var samples = ForestSamples(YieldLimits.Of(counts.Restrict(NewIds(kept), items)));
            if (samples >= Math.Max(1, 1.5 * mostSamples))
            {
                mostSamples = samples;
                yield return new Restriction(least, items, samples);
            }
        }
    }

    /// <summary>Pairs that would link the groups, or else do most for the items that forest waits for most.</summary>
    public static (int First, int Second)[] NextPairs(YieldLimits limits)
    {
        if (limits.Groups > 1)
            return LinkingPairs(limits.Counts);
        return limits.LogStrengths.Length < 2 ? [] : QuickeningPairs(limits.Counts, limits.LogStrengths);
    }

    /// <summary>The most compared item of each smaller group, against that of the largest.</summary>
    private static (int First, int Second)[] LinkingPairs(WinCounts counts)
    {
        var groups = Components.Connected(counts);
        var appearances = counts.Appearances();
        var members = Enumerable.Range(0, groups.Length).GroupBy(item => groups[item]).OrderBy(group => group.Key);
        var busiest = members.Select(group => group.MaxBy(item => appearances[item])).ToArray();
        return [.. busiest.Skip(1).Take(MostPairs).Select(item => (item, busiest[0]))];
    }

    private static (int First, int Second)[] QuickeningPairs(WinCounts counts, double[] logs)
    {
        var model = new CostModel(Method.Forest, counts, counts.Total, logs);
        var (stationary, network) = model.Walk(model.Best().Gamma);
        var probabilities = Array.ConvertAll(Vectors.NormalizeLogs(logs), Math.Exp);
        var hittingTimes = network.Variances(probabilities);
        var solver = new LaplacianSolver(network);
        var items = Enumerable.Range(0, logs.Length);

        // A little more conductance on a pair cuts the item's hitting time by the square of the voltage across it.
        int BestPartner(int item)
        {
            var currents = probabilities.Select((mass, other) => (other == item ? 1 : 0) - mass).ToArray();
            var voltages = solver.Solve(currents, tolerance: 1e-3).Potentials;
            double Gain(int other)
            {
                var oddsOfStronger = Math.Exp(Math.Abs(logs[item] - logs[other]));
                var conductance = Math.Max(stationary[item], stationary[other]) / (1 + oddsOfStronger);
                return conductance * Math.Pow(voltages[item] - voltages[other], 2);
            }

            return items.Where(other => other != item).MaxBy(Gain);
        }

        var slowest = items.OrderByDescending(item => stationary[item] * hittingTimes[item]).Take(MostPairs);
        var pairs = slowest.Select(item => (First: item, Second: BestPartner(item)));
        return [.. pairs.DistinctBy(pair => (Math.Min(pair.First, pair.Second), Math.Max(pair.First, pair.Second)))];
    }

    private static double ForestSamples(YieldLimits limits)
    {
        if (limits.MostSamples < 1)
            return 0;

        // The model leaves out learning and the cards left over, which take up to half of a short input's samples.
        var counts = limits.Counts;
        var cost = new CostModel(Method.Forest, counts, counts.Total, limits.LogStrengths).Best().SampleCost;
        var modelled = counts.Total / cost;
        return Math.Min(limits.MostSamples, modelled / (1 + (ShortInputLoss / Math.Sqrt(modelled))));
    }

    /// <summary>1, 2, 5, 10, 20, 50 and so on.</summary>
    private static IEnumerable<long> RoundNumbers()
    {
        for (var power = 1L; ; power *= 10)
        {
            yield return power;
            yield return 2 * power;
            yield return 5 * power;
        }
    }

    /// <summary>Numbers the kept items in order, and gives the others -1.</summary>
    private static int[] NewIds(bool[] kept)
    {
        var ids = new int[kept.Length];
        var next = 0;
        for (var item = 0; item < kept.Length; item++)
            ids[item] = kept[item] ? next++ : -1;
        return ids;
    }

    /// <summary>Removes rare items as <see cref="ItemSelection"/> does, and returns how many stay.</summary>
    private static int RemoveRare(WinCounts counts, bool[] kept, long least)
    {
        var before = kept.Count(stays => stays);
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var appearances = AppearancesAmong(counts, kept);
            for (var item = 0; item < kept.Length; item++)
                kept[item] &= appearances[item] >= least;

            var left = kept.Count(stays => stays);
            if (left == before)
                return left;
            before = left;
        }

        return 0;
    }

    /// <summary>A row counts while two of its items stay, whoever won.</summary>
    private static double[] AppearancesAmong(WinCounts counts, bool[] kept)
    {
        var appearances = new double[kept.Length];
        for (var row = 0; row < counts.Rows.Count; row++)
        {
            var staying = 0;
            foreach (var item in counts.Rows[row])
                staying += kept[item] ? 1 : 0;
            if (staying < 2)
                continue;
            foreach (var item in counts.Rows[row])
                appearances[item] += counts.Counts[row];
        }

        return appearances;
    }
}
