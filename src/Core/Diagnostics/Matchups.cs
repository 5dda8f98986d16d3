using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>Comparisons as independent pairs, fitted with next to no prior, for the tests of the model.</summary>
internal sealed class Matchups
{
    /// <summary>Only there to fix the level of each group.</summary>
    private const double Prior = 1e-6;

    /// <summary>With more choices than this for each loser, the binomial law is as good as normal.</summary>
    private const double ManyChoices = 1_000;

    public Matchups(WinCounts counts)
    {
        var allPairs = WithOneLoser(counts);
        Groups = Components.Strong(allPairs);
        Parameters = Groups.Length - Components.Count(Groups);

        var pairs = WithinGroups(allPairs, Groups);
        LogStrengths = Fitter.Fit(pairs, new FitterOptions { Prior = Prior, Tolerance = 1e-5 }).LogStrengths;
        All = JoinDirections(pairs);

        var ends = new BlockBuilder(All.Length);
        var variances = new double[All.Length];
        for (var pair = 0; pair < All.Length; pair++)
        {
            ends.AddPair(All[pair].First, All[pair].Second);
            variances[pair] = All[pair].Variance;
        }

        Information = new Laplacian(Groups.Length, [new Links(ends.Build(), variances)], Prior);
    }

    /// <summary>Each compared pair within a strong group, once.</summary>
    /// <remarks>Every fit goes through them, by loops, since queries of structs are compiled only as they run.</remarks>
    public Matchup[] All { get; }

    public int[] Groups { get; }

    public double[] LogStrengths { get; }

    /// <summary>How many free strengths the fit has.</summary>
    public int Parameters { get; }

    public Laplacian Information { get; }

    public double Chance(int first, int second) =>
        Math.Clamp(1 / (1 + Math.Exp(LogStrengths[second] - LogStrengths[first])), 1e-15, 1 - 1e-15);

    /// <summary>Between strong groups every result goes one way, which the model explains fully.</summary>
    private static WinCounts WithinGroups(WinCounts pairs, int[] groups)
    {
        var rows = Pair.All(pairs.Rows.Members);
        var counts = pairs.Counts.ToArray();
        for (var row = 0; row < rows.Length; row++)
        {
            if (groups[rows[row].Winner] != groups[rows[row].Loser])
                counts[row] = 0;
        }

        return counts.Contains(0) ? WinCounts.Of(pairs.Rows, counts, pairs.ItemCount) : pairs;
    }

    /// <summary>
    /// A choice from a set becomes its winner against one loser picked at random. Its pairs together would not be
    /// independent.
    /// </summary>
    private static WinCounts WithOneLoser(WinCounts counts)
    {
        if (counts.Rows.IsPairs)
            return counts;

        var random = GeneratorFor(counts);
        var pairs = new WinCountsBuilder();
        for (var row = 0; row < counts.Rows.Count; row++)
        {
            var set = counts.Rows[row];
            var left = Math.Round(counts.Counts[row]);
            var losers = set.Length - 1;
            for (; losers > 1 && left > ManyChoices * losers; losers--)
            {
                var normal = NextNormal(ref random);
                var taken = Math.Round((left + (normal * Math.Sqrt(left * (losers - 1)))) / losers);
                pairs.AddPair(set[0], set[losers], taken);
                left -= taken;
            }

            for (; losers > 1 && left > 0; left--)
                pairs.AddPair(set[0], set[1 + random.Below(losers)]);
            pairs.AddPair(set[0], set[1], left);
        }

        return pairs.Build(counts.ItemCount);
    }

    /// <summary>
    /// With one stream for all data, its own quirks would move the false-alarm rate of every similar design alike.
    /// </summary>
    private static Xoshiro GeneratorFor(WinCounts counts)
    {
        var stream = SplitMix.For(0, Purpose.Pilot);
        foreach (var count in counts.Counts)
            stream = stream.Branch((ulong)count);
        foreach (var item in counts.Rows.Members)
            stream = stream.Branch((ulong)item);
        return new Xoshiro(stream);
    }

    /// <summary>By the Box-Muller transform.</summary>
    private static double NextNormal(ref Xoshiro random)
    {
        var radius = Math.Sqrt(-2 * Math.Log(1 - random.NextUnit()));
        var angle = 2 * Math.PI * random.NextUnit();
        return radius * Math.Cos(angle);
    }

    /// <summary>Makes one matchup of the rows "a beat b" and "b beat a", which sorting puts side by side.</summary>
    private Matchup[] JoinDirections(WinCounts pairs)
    {
        var rows = Pair.All(pairs.Rows.Members);
        var lowerFirst = new BlockBuilder(rows.Length);
        foreach (var (winner, loser) in rows)
            lowerFirst.AddPair(Math.Min(winner, loser), Math.Max(winner, loser));
        var order = RowOrder.Of(lowerFirst.Build(), pairs.ItemCount, isStable: true);

        var joined = new Matchup[rows.Length];
        var count = 0;
        for (var i = 0; i < order.Length; i++)
        {
            var (winner, loser) = rows[order[i]];
            var wins = pairs.Counts[order[i]];
            var losses = 0.0;
            if (i + 1 < order.Length && rows[order[i + 1]].Winner == loser && rows[order[i + 1]].Loser == winner)
            {
                i++;
                losses = pairs.Counts[order[i]];
            }

            joined[count++] = new Matchup(winner, loser, wins, losses, Chance(winner, loser));
        }

        return joined[..count];
    }
}
