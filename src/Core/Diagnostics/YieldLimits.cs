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
        Counts = counts;
        LogStrengths = logStrengths;

        var items = Enumerable.Range(0, counts.ItemCount);
        var groups = Components.Connected(counts);
        Groups = CountOf(groups);
        Unlinked = [.. items.Where(item => groups[item] != 0)];

        var strong = Components.Strong(counts);
        StrongGroups = CountOf(strong);
        var beaten = BeatenGroups(counts, strong, StrongGroups);
        CanSample = counts.ItemCount >= 2 && beaten.Count(lost => !lost) == 1;
        Unbeaten = [.. items.Where(item => strong[item] != 0 && !beaten[strong[item]] && groups[item] == 0)];

        var floors = FloorOfEachItem(counts, logStrengths);
        Floor = floors.Select(item => item.Floor).DefaultIfEmpty().Max();
        var nearFloor = floors.Where(item => item.Floor > Floor / 2);
        Bottlenecks = [.. nearFloor.OrderByDescending(item => item.Floor).Take(MostBottlenecks)];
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

    /// <summary>Whether any item has beaten every other through a chain of wins, as a sample must have.</summary>
    public bool CanSample { get; }

    /// <summary>The fewest comparisons per sample for any exact method: max (1 − D(x)) / P(x loses).</summary>
    public double Floor { get; }

    /// <summary>The few items that come within half of the floor, worst first.</summary>
    public Bottleneck[] Bottlenecks { get; }

    /// <summary>The mean number of samples that no exact method can exceed on comparisons like these.</summary>
    public double MostSamples => CanSample ? Counts.Total / Math.Max(1, Floor) : 0;

    /// <param name="counts">The comparisons. Items that appear in none count as unlinked.</param>
    /// <param name="logStrengths">A fit of them, if one is at hand.</param>
    public static YieldLimits Of(WinCounts counts, double[]? logStrengths = null)
    {
        logStrengths ??= Fitter.Fit(counts, new FitterOptions { Prior = WeakPrior, Tolerance = 1e-4 }).LogStrengths;
        return new YieldLimits(counts, logStrengths);
    }

    /// <summary>The paper's φ: the largest ratio of strengths between two items that were compared.</summary>
    public double Phi()
    {
        var widest = 0.0;
        for (var row = 0; row < Counts.Rows.Count; row++)
        {
            var min = double.PositiveInfinity;
            var max = double.NegativeInfinity;
            foreach (var item in Counts.Rows[row])
            {
                min = Math.Min(min, LogStrengths[item]);
                max = Math.Max(max, LogStrengths[item]);
            }

            widest = Math.Max(widest, max - min);
        }

        return Math.Exp(widest);
    }

    private static int CountOf(int[] groupOfItem) => groupOfItem.DefaultIfEmpty(-1).Max() + 1;

    /// <summary>For each strong group, whether one of its items lost to an item outside it.</summary>
    private static bool[] BeatenGroups(WinCounts counts, int[] strong, int groupCount)
    {
        var beaten = new bool[groupCount];
        if (groupCount <= 1)
            return beaten;

        for (var row = 0; row < counts.Rows.Count; row++)
        {
            var set = counts.Rows[row];
            foreach (var loser in set[1..])
                beaten[strong[loser]] |= strong[loser] != strong[set[0]];
        }

        return beaten;
    }

    private static Bottleneck[] FloorOfEachItem(WinCounts counts, double[] logStrengths)
    {
        var appearances = counts.Appearances();
        var losses = counts.Losses();
        var logProbabilities = Vectors.NormalizeLogs(logStrengths);
        var floors = new Bottleneck[logProbabilities.Length];
        for (var item = 0; item < floors.Length; item++)
        {
            // An unbeaten item is taken to lose half a comparison, so that the floor stays a number.
            var floor = (1 - Math.Exp(logProbabilities[item])) * counts.Total / Math.Max(0.5, losses[item]);
            floors[item] = new Bottleneck(item, appearances[item], losses[item], floor);
        }

        return floors;
    }
}
