using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Runs;

/// <summary>The items that the next epoch would sample from, chosen from committed comparisons only.</summary>
/// <param name="Items">Ascending ids.</param>
/// <param name="Counts">The wins among them, by index in <paramref name="Items"/>.</param>
/// <param name="Missing">Items that sampling waits for, because no chain of comparisons links them to the rest.</param>
internal sealed record ItemSet(int[] Items, WinCounts Counts, int[] Missing)
{
    /// <summary>The share of the items seen that the first epoch of an open feed must hold.</summary>
    private const double FirstShare = 0.9;

    public static ItemSet Of(RunState state)
    {
        var choice = state.Choice;
        var candidates = Candidates(state);
        if (candidates.Length == 0)
            return new ItemSet([], WinCounts.Empty, []);

        var counts = Restrict(state, candidates);
        var groups = Components.Connected(counts);

        // An item stays in the set until the user retires it, even if a larger group appears elsewhere.
        var earlier = (state.Epoch?.Items ?? []).Where(choice.Allows).ToHashSet();
        bool Kept(int item) => choice.Requires(item) || earlier.Contains(item);
        var groupsOfKept = groups.Where((_, i) => Kept(candidates[i]));
        var mainGroup = groupsOfKept.DefaultIfEmpty(0).Min();
        int[] outside = [.. candidates.Where((_, i) => groups[i] != mainGroup)];
        int[] items = [.. candidates.Where((item, i) => groups[i] == mainGroup || Kept(item))];

        var isFirstOfOpenFeed = earlier.Count == 0 && choice.Required.Length == 0;
        var tooFewToBegin = isFirstOfOpenFeed && items.Length < FirstShare * candidates.Length;
        return new ItemSet(
            items,
            items.Length == candidates.Length ? counts : Restrict(state, items),
            tooFewToBegin ? outside : [.. outside.Where(Kept)]
        );
    }

    /// <summary>For each id below <paramref name="itemCount"/>, its index among the items, or −1.</summary>
    public static int[] IndexesOf(int[] items, int itemCount)
    {
        var indexes = new int[itemCount];
        Array.Fill(indexes, -1);
        for (var index = 0; index < items.Length; index++)
            indexes[items[index]] = index;
        return indexes;
    }

    /// <summary>The items that are required, or that may join and have been seen.</summary>
    private static int[] Candidates(RunState state)
    {
        var appearances = state.Counts.Appearances();
        bool WasSeen(int item) => item < appearances.Length && appearances[item] > 0;
        bool IsCandidate(int item) => state.Choice.Requires(item) || (item >= state.Choice.AdmitFrom && WasSeen(item));
        return [.. Enumerable.Range(0, state.Input.ItemCount).Where(IsCandidate)];
    }

    private static WinCounts Restrict(RunState state, int[] items) =>
        items.Length == state.Input.ItemCount && items.Length == state.Counts.ItemCount
            ? state.Counts
            : state.Counts.Restrict(IndexesOf(items, state.Input.ItemCount), items.Length);
}
