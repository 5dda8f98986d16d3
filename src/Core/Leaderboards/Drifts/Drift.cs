using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;

namespace DistributedSampler.Core.Leaderboards.Drifts;

/// <summary>An item whose strength clearly moved.</summary>
/// <param name="Item">Its name.</param>
/// <param name="Change">Roughly, its log-strength at its last comparison less that at its first.</param>
/// <param name="PValue">Already multiplied by the number of items tested.</param>
internal sealed record DriftingItem(string Item, double Change, double PValue);

/// <summary>Whether the strengths moved over time. docs/fit.md explains the test.</summary>
/// <param name="PValue">The least of the items' p-values, times their number; null if none could be tested.</param>
/// <param name="Tested">How many items had enough comparisons, on more than one date.</param>
/// <param name="Items">Those that moved, the clearest first.</param>
internal sealed record Drift(double? PValue, int Tested, IReadOnlyList<DriftingItem> Items)
{
    /// <summary>The chance, at most, of naming any item when no strength moved.</summary>
    public const double Level = 0.01;

    /// <summary>
    /// Each item that is named takes a pass over the rows to clear its opponents. Later ones take none.
    /// </summary>
    private const int MostCleared = 25;

    private const int MostNamed = 5;

    /// <summary>Null if no row has a time. The options give the model against which the results are held.</summary>
    public static Drift? Of(IReadOnlyList<string> names, Observations observations, LeaderboardOptions options)
    {
        if (observations.Times is null)
            return null;

        // Weights say what a user cares for, as a half-life does, and not how much chance there is in a result.
        if (observations.Weights is not null)
        {
            double[] repeats = [.. Enumerable.Range(0, observations.Count).Select(observations.RepeatsOf)];
            observations = observations with { Counts = repeats, Weights = null };
        }

        var items = FittedItems.Of(names, observations, options);
        if (items.Wins.Total == 0)
            return new Drift(null, 0, []);
        var results = new ResultCollector(observations, items, options);
        var whole = WholeFit.Of(items, results.ToTable(), options);
        return Select(new Trends(whole, results), items.Names);
    }

    /// <summary>The finding, and what would mend it.</summary>
    public Fault ToNote()
    {
        if (PValue is not { } chance)
            return new Fault("No item has enough comparisons on different dates to test whether its strength moved.");
        if (Items.Count == 0)
            return new Fault($"No strength clearly moved over time (p = {chance:G2}).");

        var named = Items.Take(MostNamed).Select(item => $"{SafeText.Quote(item.Item)} {DirectionOf(item)}");
        var more = Items.Count > MostNamed ? $" and {Items.Count - MostNamed:N0} more" : "";
        return new Fault(
            $"Strengths moved over time, so one fit of all the dates gives only their averages: "
                + $"{string.Join(", ", named)}{more}.",
            $"For recent strengths, fit with {SliceSetting.HalfLife}.",
            $"Or keep only the later rows with {SliceSetting.Since}."
        );
    }

    private static string DirectionOf(DriftingItem item) =>
        item.Change switch
        {
            > 0.1 => "rose",
            < -0.1 => "fell",
            _ => "moved and came back",
        };

    /// <summary>Takes the clearest item first, since the opponents of an item that rose seem to have fallen.</summary>
    private static Drift Select(Trends trends, IReadOnlyList<string> names)
    {
        List<int> candidates = [.. Enumerable.Range(0, names.Count).Where(item => trends[item].IsTestable)];
        var tested = candidates.Count;
        if (tested == 0)
            return new Drift(null, 0, []);

        double PValueOf(int item) => Math.Min(1, tested * trends[item].PValue);
        DriftingItem Named(int item) => new(names[item], trends[item].Change, PValueOf(item));
        var least = candidates.Min(PValueOf);
        var moved = new List<DriftingItem>();
        while (candidates.Count > 0 && moved.Count < MostCleared)
        {
            var clearest = candidates.MaxBy(item => trends[item].Statistic);
            if (PValueOf(clearest) >= Level)
                break;
            moved.Add(Named(clearest));
            candidates.Remove(clearest);
            trends.ClearOpponentsOf(clearest);
        }

        var rest = candidates.Where(item => PValueOf(item) < Level).OrderByDescending(item => trends[item].Statistic);
        return new Drift(least, tested, [.. moved, .. rest.Select(Named)]);
    }
}
