using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>How far a method's warm-up may go.</summary>
internal enum WarmUpRule
{
    /// <summary>It learns nothing.</summary>
    None,

    /// <summary>It takes a small share at most of a limited input.</summary>
    Capped,

    /// <summary>It takes as long as it needs.</summary>
    Unlimited,
}

/// <summary>
/// How many more comparisons to spend on learning alone before an item set is first sampled; 0 when enough.
/// </summary>
internal static class WarmUp
{
    /// <summary>Weights only save cost, so learning them may take no more than this share of a limited input.</summary>
    private const double LargestShare = 0.05;

    /// <summary>
    /// A feed's items count as known once the next comparison is less likely than this to show a new one.
    /// </summary>
    private const double NewItemChance = 0.02;

    private const double MissedItemChance = 0.001;

    /// <summary>
    /// Before there is anything to fit: until comparisons link the items, and a feed has shown which it has.
    /// </summary>
    public static long NeededForItems(RunState state, ItemSet set)
    {
        var step = Step(state, set);
        if (set.Items.Length < 2 || IsDiscoveringItems(state, set))
            return step;

        var rule = state.Settings.Method.AsListening().WarmUpRule;
        if (rule == WarmUpRule.None || set.Missing.Length == 0)
            return 0;
        return rule == WarmUpRule.Unlimited || state.Kind == InputKind.Feed ? step : Capped(state, step);
    }

    public static long NeededForWeights(RunState state, ItemSet set, Tuned tuned)
    {
        var method = state.Settings.Method.AsListening();
        var target = method.WarmUpLength(state.Settings, set.Counts, tuned);
        var learned = state.Counts.Total;

        // Once the learner is full, more comparisons would teach it nothing.
        var learnerIsFull = learned < state.Learning + state.Sampling;
        if (learned >= target || learnerIsFull)
            return 0;

        var wanted = Math.Max(Math.Ceiling(target - learned), learned / 8);
        var step = (long)Math.Min(Step(state, set), wanted);
        return method.WarmUpRule == WarmUpRule.Unlimited ? step : Capped(state, step);
    }

    /// <summary>
    /// The warm-up doubles, so it takes few fits. A feed's grows more gently, since people wait on it.
    /// </summary>
    private static long Step(RunState state, ItemSet set)
    {
        var soFar = state.Epoch is { IsWarmUp: true } warmUp ? state.Cursor - warmUp.SetSince : 0;
        if (state.Kind == InputKind.Feed)
            return Math.Max(4, soFar / 4);

        var first = Math.Max(16, 2L * set.Items.Length);
        return Math.Max(first, soFar);
    }

    private static long Capped(RunState state, long step)
    {
        var wholeInput = (double)RunDecisions.ComparisonsLeft(state) + state.Cursor;
        var allowed = (LargestShare * wholeInput) - state.Cursor;
        return (long)Math.Clamp(allowed, 0, step);
    }

    private static bool IsDiscoveringItems(RunState state, ItemSet set)
    {
        var hasItems = state.Choice.Required.Length > 0 || state.Epoch?.Items.Length > 0;
        if (hasItems)
            return false;
        var least = state.Settings.GuardsFeed ? Math.Max(16, ToShowEveryItem(set)) : 16;
        return state.Cursor < least || set.Missing.Length > 0 || IsStillShowingNewItems(state);
    }

    /// <summary>So many comparisons, spread evenly, miss an item with no more than the allowed chance.</summary>
    private static double ToShowEveryItem(ItemSet set)
    {
        var itemCount = set.Items.Length + 1.0;
        var setSize = Math.Max(2, set.Counts.Appearances().Sum() / Math.Max(1, set.Counts.Total));
        return itemCount / setSize * Math.Log(itemCount / MissedItemChance);
    }

    /// <summary>Good and Turing's estimate: the share of comparisons that showed an item seen only once.</summary>
    private static bool IsStillShowingNewItems(RunState state) =>
        state.Counts.Appearances().Count(appearances => appearances == 1) > NewItemChance * state.Counts.Total;
}
