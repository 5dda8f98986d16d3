using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>
/// Fixes the next epoch from the comparisons committed so far. No choice made here can change the law of a sample.
/// </summary>
internal static class EpochPlanner
{
    public static Epoch Plan(RunState state)
    {
        state = state.WithSettledCounts();
        var method = state.Settings.Method.AsListening();
        var set = ItemSet.Of(state);
        var sameSet = state.Epoch is { IsWarmUp: false } previous && previous.Items.AsSpan().SequenceEqual(set.Items);
        var next = Following(state, sameSet);

        var neededForItems = sameSet ? 0 : WarmUp.NeededForItems(state, set);
        if (neededForItems > 0)
            return AsWarmUp(state, next, neededForItems);

        var (tuned, logStrengths) = method.Tune(state, set, sameSet);
        var neededForWeights = sameSet ? 0 : WarmUp.NeededForWeights(state, set, tuned);
        if (neededForWeights > 0)
            return AsWarmUp(state, next, neededForWeights);

        var weighted = next with
        {
            Items = set.Items,
            AdmitFrom = state.Choice.AdmitFrom,
            LogWeights = tuned.LogWeights,
            LogStrengths = logStrengths,
            Fingerprint = state.Settings.GuardsFeed ? Fingerprint.Of(state.Counts) : 0,
            Gamma = tuned.Gamma,
            StopRate = tuned.StopRate,
            AttemptCost = tuned.AttemptCost,
            SampleCost = tuned.SampleCost,
        };
        return method.Size(state, weighted, sameSet);
    }

    /// <summary>An epoch with its number and start, and nothing else decided.</summary>
    private static Epoch Following(RunState state, bool sameSet)
    {
        var next = new Epoch(0, EpochKind.WarmUp, state.Cursor, 0, BlockSizes.Large) { SetSince = state.Cursor };
        if (state.Epoch is not { } previous)
            return next;

        return next with
        {
            Number = previous.IsWarmUp ? previous.Number : previous.Number + 1,
            Items = previous.Items,
            SetSince = sameSet || previous.IsWarmUp ? previous.SetSince : state.Cursor,
        };
    }

    private static Epoch AsWarmUp(RunState state, Epoch next, long comparisons) =>
        next with
        {
            Quota = comparisons,
            BlockSize = state.Settings.BlockSize ?? (int)BlockSizes.InRoomOf(BlockSizes.Large, state),
        };
}
