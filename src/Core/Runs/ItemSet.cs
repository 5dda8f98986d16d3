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
        var appearances = state.Counts.Appearances();
        int[] candidates =
        [
            .. Enumerable
                .Range(0, state.Input.ItemCount)
                .Where(item =>
                    choice.Requires(item)
                    || (item >= choice.AdmitFrom && item < appearances.Length && appearances[item] > 0)
                ),
        ];
        if (candidates.Length == 0)
            return new ItemSet([], WinCounts.Empty, []);

        var counts = Restrict(state, candidates);
        var components = Components.Connected(counts);

        // An item stays in the set until the user retires it, even if a larger group appears elsewhere.
        var earlier = (state.Epoch?.Items ?? []).Where(choice.Allows).ToHashSet();
        bool Kept(int item) => choice.Requires(item) || earlier.Contains(item);
        var anchor = Enumerable
            .Range(0, candidates.Length)
            .Where(i => Kept(candidates[i]))
            .Select(i => components[i])
            .DefaultIfEmpty(0)
            .Min();
        int[] outside = [.. candidates.Where((_, i) => components[i] != anchor)];
        int[] items = [.. candidates.Where((item, i) => components[i] == anchor || Kept(item))];

        var tooFewToBegin =
            earlier.Count == 0 && choice.Required.Length == 0 && items.Length < FirstShare * candidates.Length;
        return new ItemSet(
            items,
            items.Length == candidates.Length ? counts : Restrict(state, items),
            tooFewToBegin ? outside : [.. outside.Where(Kept)]
        );
    }

    private static WinCounts Restrict(RunState state, int[] items) =>
        items.Length == state.Input.ItemCount && items.Length == state.Counts.ItemCount
            ? state.Counts
            : state.Counts.Restrict(EpochView.IndexesOf(items, state.Input.ItemCount), items.Length);
}
