using DistributedSampler.Core.Models;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>Fixes the next epoch from the comparisons committed so far. No choice made here can change the law of a sample.</summary>
internal static class EpochPlanner
{
    /// <summary>A block of this many comparisons takes some milliseconds, which hides the cost of its messages.</summary>
    private const int LargeBlock = 1 << 20;

    private const int SamplesInBlock = 1 << 14;

    private const long LongestEpoch = 1L << 32;

    private const int AttemptsInEpoch = 1 << 22;

    public static Epoch Plan(RunState state)
    {
        var previous = state.Epoch;
        var set = ItemSet.Of(state);
        var sameSet = previous is { Kind: not EpochKind.WarmUp } && previous.Items.AsSpan().SequenceEqual(set.Items);
        var next = new Epoch(
            previous is null ? 0 : previous.Number + (previous.Kind == EpochKind.WarmUp ? 0 : 1),
            EpochKind.WarmUp,
            state.Cursor,
            0,
            LargeBlock
        )
        {
            Items = previous?.Items ?? [],
            SetSince =
                previous is not null && (sameSet || previous.Kind == EpochKind.WarmUp)
                    ? previous.SetSince
                    : state.Cursor,
        };

        if (!sameSet && WarmUp.NeededForItems(state, set) is > 0 and var forItems)
            return Learn(state, next, forItems);

        var (tuned, logStrengths) = Tune(state, set, sameSet);
        if (!sameSet && WarmUp.NeededForWeights(state, set, tuned) is > 0 and var forWeights)
            return Learn(state, next, forWeights);

        next = next with
        {
            Items = set.Items,
            AdmitFrom = state.Choice.AdmitFrom,
            LogWeights = tuned.LogWeights,
            LogStrengths = logStrengths,
            Gamma = tuned.Gamma,
            StopRate = tuned.StopRate,
            AttemptCost = tuned.AttemptCost,
            SampleCost = tuned.SampleCost,
        };
        return state.Settings.Method == Method.Forest ? Forest(state, next) : Coupling(state, next, sameSet);
    }

    private static Epoch Learn(RunState state, Epoch next, long comparisons) =>
        next with
        {
            Quota = comparisons,
            BlockSize = state.Settings.BlockSize ?? (int)InRoomOf(LargeBlock, state),
        };

    /// <summary>How many of this run's comparisons take the memory of so many pairs. Until some are seen, they may be large.</summary>
    private static double InRoomOf(double pairs, RunState state) =>
        Math.Ceiling(
            state.Counts.Rows.Count == 0
                ? pairs / 64
                : pairs * 2 * state.Counts.Rows.Count / state.Counts.Rows.Members.Length
        );

    private static (Tuned Tuned, double[] LogStrengths) Tune(RunState state, ItemSet set, bool sameSet)
    {
        var (method, previous, n) = (state.Settings.Method, state.Epoch, set.Items.Length);
        if (method is Method.Direct or Method.Paper && sameSet)
        {
            // The baselines keep their weights, so the epoch before measures their cost.
            var attemptCost = Math.Max(1, (double)(state.Cursor - previous!.Start) / Math.Max(1, state.NextAttempt));
            return (
                new Tuned(
                    previous.Gamma,
                    previous.LogWeights,
                    attemptCost * previous.SampleCost / previous.AttemptCost,
                    attemptCost
                ),
                previous.LogStrengths
            );
        }

        if (method == Method.Direct)
            return (new Tuned(0, new double[n], (double)n * n, (double)n * n), new double[n]);

        // A handful of comparisons give wild estimates, so the prior starts firm and fades as they add up.
        var options = new FitOptions { Prior = 1 / (1 + (set.Counts.Total / (10.0 * n))), Tolerance = 1e-4 };
        var logStrengths = Fitter
            .Fit(
                method == Method.Paper ? set.Counts : set.Counts.ToPairs(),
                options,
                sameSet ? previous!.LogStrengths : null
            )
            .LogStrengths;
        return (new CostModel(method, set.Counts, state.Counts.Total, logStrengths).Best(), logStrengths);
    }

    private static Epoch Coupling(RunState state, Epoch next, bool sameSet)
    {
        var lanes = state.Settings.Lanes;
        var first = state.Settings.Method == Method.Direct && !sameSet;
        var length = Math.Min(LongestEpoch, 3.0 * (next.Start - next.SetSince));
        var attempts = first
            ? lanes
            : Math.Clamp(
                length / next.AttemptCost,
                lanes,
                state.Kind == InputKind.Feed && lanes > 1 ? 64 * lanes : AttemptsInEpoch
            );

        // Lanes run ahead of one another, so attempts beyond the samples wanted would waste comparisons.
        if (lanes > 1)
            attempts = Math.Min(attempts, state.SamplesWanted * next.SampleCost / next.AttemptCost);

        // Each lane leaves half a block unused at the epoch's end, unless it is the only one.
        var expected = Math.Min(attempts * next.AttemptCost, RunDecisions.ComparisonsLeft(state));
        var blockSize =
            lanes == 1
                ? Math.Max(4096, Math.Min(expected, state.SamplesWanted * next.SampleCost))
                : expected / (16 * lanes);
        return next with
        {
            Kind = EpochKind.Coupling,
            Quota = (long)Math.Ceiling(attempts),
            BlockSize = state.Settings.BlockSize
                ?? (int)
                    Math.Clamp(Math.Min(blockSize, next.AttemptCost * SamplesInBlock), 16, InRoomOf(LargeBlock, state)),
        };
    }

    private static Epoch Forest(RunState state, Epoch next)
    {
        // A block of m samples loses about √m of them to uneven piles, so blocks are few and large.
        var largest = Math.Clamp(
            256 * next.SampleCost,
            Math.Min(InRoomOf(2 * LargeBlock, state), next.SampleCost * SamplesInBlock),
            InRoomOf(Limits.BlockSize, state)
        );
        var length = Math.Min(LongestEpoch, Math.Max(16.0 * (next.Start - next.SetSince), 16 * next.SampleCost));
        var left = RunDecisions.ComparisonsLeft(state);
        if (left < 5 * length)
            length = left;

        var wanted = (double)state.SamplesWanted;
        length = Math.Min(length, (wanted + (2 * Math.Sqrt(wanted)) + 1) * next.SampleCost);
        if (state.Kind == InputKind.Feed)
            length = Math.Min(length, Math.Min(64 * next.SampleCost, Limits.FeedBlockSize));

        var blocks = Math.Ceiling(length / (state.Settings.BlockSize ?? largest));
        var blockSize = state.Settings.BlockSize ?? (int)Math.Ceiling(length / blocks);
        return next with { Kind = EpochKind.Forest, Quota = (long)blocks * blockSize, BlockSize = blockSize };
    }
}
