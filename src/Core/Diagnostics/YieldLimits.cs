using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>An item that seldom loses, and so limits how many samples there can be.</summary>
/// <param name="Item">Its id.</param>
/// <param name="Comparisons">Those that showed it.</param>
/// <param name="Losses">Those that it lost.</param>
/// <param name="Floor">The comparisons per sample that it alone requires.</param>
internal sealed record Bottleneck(int Item, double Comparisons, double Losses, double Floor);

/// <summary>What limits the samples from some comparisons. It costs one fit and a few passes over the counts.</summary>
internal sealed class YieldLimits
{
    /// <summary>Keeps unbeaten items finite, and moves the others by next to nothing.</summary>
    private const double WeakPrior = 0.01;

    private const int MostBottlenecks = 5;

    private YieldLimits(WinCounts counts, double[] logStrengths)
    {
        (Counts, LogStrengths) = (counts, logStrengths);
        int[] groups = Components.Connected(counts),
            strong = Components.Strong(counts);
        (Groups, StrongGroups) = (groups.DefaultIfEmpty(-1).Max() + 1, strong.DefaultIfEmpty(-1).Max() + 1);
        Unlinked = [.. Enumerable.Range(0, groups.Length).Where(item => groups[item] != 0)];

        var beaten = new bool[StrongGroups];
        for (var row = 0; row < counts.Rows.Count && StrongGroups > 1; row++)
        {
            var set = counts.Rows[row];
            foreach (var loser in set[1..])
                beaten[strong[loser]] |= strong[loser] != strong[set[0]];
        }

        CanSample = counts.ItemCount >= 2 && beaten.Count(lost => !lost) == 1;
        Unbeaten =
        [
            .. Enumerable
                .Range(0, strong.Length)
                .Where(item => strong[item] != 0 && !beaten[strong[item]] && groups[item] == 0),
        ];

        // An unbeaten item is taken to lose half a comparison, so that the floor stays a number.
        double[] appearances = counts.Appearances(),
            losses = counts.Losses(),
            logD = Vectors.NormalizeLogs(logStrengths);
        var all = logD.Select(
                (log, item) =>
                    new Bottleneck(
                        item,
                        appearances[item],
                        losses[item],
                        (1 - Math.Exp(log)) * counts.Total / Math.Max(0.5, losses[item])
                    )
            )
            .ToArray();
        Floor = all.Select(item => item.Floor).DefaultIfEmpty().Max();
        Bottlenecks =
        [
            .. all.Where(item => item.Floor > Floor / 2).OrderByDescending(item => item.Floor).Take(MostBottlenecks),
        ];
    }

    public WinCounts Counts { get; }

    public double[] LogStrengths { get; }

    /// <summary>How many groups of items the comparisons link.</summary>
    public int Groups { get; }

    /// <summary>How many groups there are in which all items beat each other through chains of wins.</summary>
    public int StrongGroups { get; }

    /// <summary>Items outside the largest linked group.</summary>
    public int[] Unlinked { get; }

    /// <summary>Linked items, outside the largest strong group, that never lost or lost only to each other.</summary>
    public int[] Unbeaten { get; }

    /// <summary>A sample must have beaten every other item through a chain of wins. This tells whether any item has.</summary>
    public bool CanSample { get; }

    /// <summary>The fewest comparisons per sample that an exact method could need: max (1 − D(x)) / P(x loses).</summary>
    public double Floor { get; }

    /// <summary>The few items that come within half of the floor, worst first.</summary>
    public Bottleneck[] Bottlenecks { get; }

    /// <summary>The mean number of samples that no exact method can exceed on comparisons like these.</summary>
    public double MostSamples => CanSample ? Counts.Total / Math.Max(1, Floor) : 0;

    /// <param name="counts">The comparisons. Items that appear in none count as unlinked.</param>
    /// <param name="logStrengths">A fit of them, if one is at hand.</param>
    public static YieldLimits Of(WinCounts counts, double[]? logStrengths = null) =>
        new(
            counts,
            logStrengths ?? Fitter.Fit(counts, new FitOptions { Prior = WeakPrior, Tolerance = 1e-4 }).LogStrengths
        );

    /// <summary>The paper's φ: the largest ratio of strengths between two items that were compared.</summary>
    public double Phi()
    {
        var widest = 0.0;
        for (var row = 0; row < Counts.Rows.Count; row++)
        {
            var (min, max) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var item in Counts.Rows[row])
                (min, max) = (Math.Min(min, LogStrengths[item]), Math.Max(max, LogStrengths[item]));
            widest = Math.Max(widest, max - min);
        }

        return Math.Exp(widest);
    }
}
