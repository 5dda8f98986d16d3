using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>What would be left of the input with a least number of comparisons for each item.</summary>
/// <param name="MinComparisons">The value for --min-comparisons.</param>
/// <param name="Items">How many items stay.</param>
/// <param name="ExpectedSamples">What forest would give, by the cost model.</param>
internal sealed record Restriction(long MinComparisons, int Items, double ExpectedSamples);

/// <summary>The two ways to more samples: leave out rare items, or compare the right pairs.</summary>
internal static class YieldAdvice
{
    private const int MostPairs = 5;

    /// <summary>Fitted to the real files: a block that could give m samples loses about this many times √m.</summary>
    private const double ShortInputLoss = 4;

    /// <summary>A removal that takes more passes than this is eating a chain from its ends, and would leave nothing.</summary>
    private const int MostPasses = 50;

    /// <summary>Rising thresholds, each of which gives at least half as many samples again as the one before.</summary>
    public static IEnumerable<Restriction> Restrictions(YieldLimits limits)
    {
        var (counts, best, items) = (limits.Counts, ForestSamples(limits), limits.Counts.ItemCount);
        var kept = Enumerable.Repeat(true, items).ToArray();
        for (var step = 0; ; step++)
        {
            var least = (step % 3 == 2 ? 5 : 1 + (step % 3)) * (long)Math.Pow(10, step / 3);
            var left = RemoveRare(counts, kept, least);
            if (left < Math.Max(2, counts.ItemCount / 10))
                yield break;
            if (left == items)
                continue;

            var next = 0;
            var samples = ForestSamples(
                YieldLimits.Of(counts.Restrict([.. kept.Select(stays => stays ? next++ : -1)], items = left))
            );
            if (samples >= Math.Max(1, 1.5 * best))
                yield return new Restriction(least, items, best = samples);
        }
    }

    /// <summary>Pairs that would link the groups, or else do most for the items that forest waits for longest.</summary>
    public static (int First, int Second)[] NextPairs(YieldLimits limits)
    {
        var logs = limits.LogStrengths;
        if (limits.Groups > 1)
        {
            var (groups, appearances) = (Components.Connected(limits.Counts), limits.Counts.Appearances());
            var busiest = Enumerable
                .Range(0, logs.Length)
                .GroupBy(item => groups[item])
                .OrderBy(group => group.Key)
                .Select(group => group.MaxBy(item => appearances[item]))
                .ToArray();
            return [.. busiest.Skip(1).Take(MostPairs).Select(item => (item, busiest[0]))];
        }

        if (logs.Length < 2)
            return [];

        var model = new CostModel(Method.Forest, limits.Counts, limits.Counts.Total, logs);
        var (pi, network) = model.Walk(model.Best().Gamma);
        var d = Array.ConvertAll(Vectors.NormalizeLogs(logs), Math.Exp);
        var (hitting, solver) = (network.Variances(d), new LaplacianSolver(network));
        int Partner(int item)
        {
            // A little more conductance on a pair cuts the item's hitting time by the square of the voltage across it.
            var voltages = solver
                .Solve([.. d.Select((mass, x) => (x == item ? 1 : 0) - mass)], tolerance: 1e-3)
                .Potentials;
            return Enumerable
                .Range(0, d.Length)
                .Where(other => other != item)
                .MaxBy(other =>
                    Math.Max(pi[item], pi[other])
                    / (1 + Math.Exp(Math.Abs(logs[item] - logs[other])))
                    * Math.Pow(voltages[item] - voltages[other], 2)
                );
        }

        return
        [
            .. Enumerable
                .Range(0, d.Length)
                .OrderByDescending(item => pi[item] * hitting[item])
                .Take(MostPairs)
                .Select(item => (First: item, Second: Partner(item)))
                .DistinctBy(pair => (Math.Min(pair.First, pair.Second), Math.Max(pair.First, pair.Second))),
        ];
    }

    private static double ForestSamples(YieldLimits limits)
    {
        if (limits.MostSamples < 1)
            return 0;

        // The model leaves out learning and the cards left over, which take up to half of a short input's samples.
        var counts = limits.Counts;
        var modelled =
            counts.Total / new CostModel(Method.Forest, counts, counts.Total, limits.LogStrengths).Best().SampleCost;
        return Math.Min(limits.MostSamples, modelled / (1 + (ShortInputLoss / Math.Sqrt(modelled))));
    }

    /// <summary>The rule of --min-comparisons: a row counts while two of its items stay, whoever won. Returns how many stay.</summary>
    private static int RemoveRare(WinCounts counts, bool[] kept, long least)
    {
        for (var (pass, left) = (0, kept.Count(stays => stays)); pass < MostPasses; pass++)
        {
            var appearances = new double[kept.Length];
            for (var row = 0; row < counts.Rows.Count; row++)
            {
                var staying = 0;
                foreach (var item in counts.Rows[row])
                    staying += kept[item] ? 1 : 0;
                foreach (var item in staying < 2 ? [] : counts.Rows[row])
                    appearances[item] += counts.Counts[row];
            }

            for (var item = 0; item < kept.Length; item++)
                kept[item] &= appearances[item] >= least;
            var before = left;
            if ((left = kept.Count(stays => stays)) == before)
                return left;
        }

        return 0;
    }
}
