using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>The record of two items against each other, beside what the fit expects.</summary>
/// <param name="First">One item.</param>
/// <param name="Second">The other.</param>
/// <param name="Wins">The first's wins.</param>
/// <param name="Losses">The second's wins.</param>
/// <param name="Chance">The fit's probability that the first wins.</param>
internal readonly record struct Matchup(int First, int Second, double Wins, double Losses, double Chance)
{
    public double Games => Wins + Losses;

    public double Variance => Games * Chance * (1 - Chance);

    /// <summary>The first's wins beyond those expected.</summary>
    public double Surplus => Wins - (Games * Chance);

    public double Deviance => Math.Max(0, 2 * (Term(Wins, Games * Chance) + Term(Losses, Games * (1 - Chance))));

    /// <summary>By how many standard deviations the first leads on an even split.</summary>
    public double Lead => (Wins - Losses) / Math.Sqrt(Games);

    public Matchup Reversed => new(Second, First, Losses, Wins, 1 - Chance);

    private static double Term(double seen, double expected) => seen > 0 ? seen * Math.Log(seen / expected) : 0;
}

/// <summary>Comparisons as independent pairs, fitted with next to no prior, for the tests of the model.</summary>
internal sealed class Matchups
{
    /// <summary>Only there to fix the level of each group.</summary>
    private const double Prior = 1e-6;

    public Matchups(WinCounts counts)
    {
        // Between strong groups every result goes one way, which the model explains fully, so those pairs test nothing.
        var pairs = WithOneLoser(counts);
        var groups = Components.Strong(pairs);
        var rows = Pair.All(pairs.Rows.Members);
        var inside = pairs.Counts.ToArray();
        for (var row = 0; row < rows.Length; row++)
            inside[row] *= groups[rows[row].Winner] == groups[rows[row].Loser] ? 1 : 0;
        if (inside.Contains(0))
            pairs = WinCounts.Of(pairs.Rows, inside, pairs.ItemCount);

        LogStrengths = Fitter.Fit(pairs, new FitOptions { Prior = Prior, Tolerance = 1e-5 }).LogStrengths;
        (All, Groups, Parameters) = (Join(pairs), groups, groups.Length - groups.Distinct().Count());
        Information = new Laplacian(
            groups.Length,
            [
                new Links(
                    Block.OfPairs(All.SelectMany(pair => new[] { pair.First, pair.Second }).ToArray()),
                    [.. All.Select(pair => pair.Variance)]
                ),
            ],
            Prior
        );
    }

    /// <summary>Each compared pair within a strong group, once.</summary>
    public List<Matchup> All { get; }

    public int[] Groups { get; }

    public double[] LogStrengths { get; }

    /// <summary>How many free strengths the fit has.</summary>
    public int Parameters { get; }

    public Laplacian Information { get; }

    public double Chance(int first, int second) =>
        Math.Clamp(1 / (1 + Math.Exp(LogStrengths[second] - LogStrengths[first])), 1e-15, 1 - 1e-15);

    /// <summary>A choice from a set becomes its winner against one loser picked at random. Its pairs together would not be independent.</summary>
    private static WinCounts WithOneLoser(WinCounts counts)
    {
        if (counts.Rows.IsPairs)
            return counts;

        // With one stream for all data, its own quirks would move the false-alarm rate of every similar design alike.
        var stream = SplitMix.For(0, Purpose.Pilot);
        foreach (var count in counts.Counts)
            stream = stream.Branch((ulong)count);
        foreach (var item in counts.Rows.Members)
            stream = stream.Branch((ulong)item);

        var (pairs, random) = (new WinCountsBuilder(), new Xoshiro(stream));
        for (var row = 0; row < counts.Rows.Count; row++)
        {
            var set = counts.Rows[row];
            var left = Math.Round(counts.Counts[row]);
            var losers = set.Length - 1;
            for (; losers > 1 && left > 1_000.0 * losers; losers--)
            {
                // For counts this large the binomial law is as good as normal.
                var normal =
                    Math.Sqrt(-2 * Math.Log(1 - random.NextUnit())) * Math.Cos(2 * Math.PI * random.NextUnit());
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

    private List<Matchup> Join(WinCounts pairs)
    {
        var rows = Pair.All(pairs.Rows.Members);
        var (keys, order) = (new long[rows.Length], new int[rows.Length]);
        for (var row = 0; row < rows.Length; row++)
            (keys[row], order[row]) = (
                ((long)Math.Min(rows[row].Winner, rows[row].Loser) << 32) + Math.Max(rows[row].Winner, rows[row].Loser),
                row
            );
        Array.Sort(keys, order);

        var joined = new List<Matchup>(rows.Length);
        for (var i = 0; i < order.Length; i++)
        {
            var ((winner, loser), wins) = (rows[order[i]], pairs.Counts[order[i]]);
            var losses = i + 1 < order.Length && keys[i + 1] == keys[i] ? pairs.Counts[order[++i]] : 0;
            joined.Add(new Matchup(winner, loser, wins, losses, Chance(winner, loser)));
        }

        return joined;
    }
}
