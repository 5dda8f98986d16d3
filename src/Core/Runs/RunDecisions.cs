namespace DistributedSampler.Core.Runs;

/// <summary>
/// What a run does next, as pure functions of its state. Callers take every <see cref="Next"/> event after each commit,
/// and commit in block order, so that the cuts never depend on which worker was quicker.
/// </summary>
internal static class RunDecisions
{
    /// <summary>Independent blocks in flight. It bounds memory and parallel work, and changes no sample.</summary>
    private const int Window = 16;

    /// <summary>Distinct rows past which a finite or simulated input is no longer counted, to bound the learner's memory.</summary>
    private const int FullLearner = 1 << 21;

    /// <summary>The next cut or the run's end; null while the run waits for a result, a plan or input.</summary>
    /// <param name="state">The run.</param>
    /// <param name="cutShort">Whether a feed's block may be cut with what has arrived, rather than wait to fill.</param>
    public static RunEvent? Next(RunState state, bool cutShort = true)
    {
        if (state.Status != RunStatus.Running)
            return null;
        if (state.SamplesWanted == 0)
            return new RunEnded(RunStatus.Completed);
        if (state.Pending.IsEmpty && BudgetLeft(state) == 0)
            return new RunEnded(RunStatus.BudgetExhausted);
        if (state.Pending.IsEmpty && state.Input.Closed && state.Cursor == state.Input.Available)
            return new RunEnded(RunStatus.InputExhausted);
        return NextCut(state, cutShort) is { } cut ? new BlockCut(cut) : null;
    }

    public static bool NeedsPlan(RunState state) =>
        state.Status == RunStatus.Running
        && state.Pending.IsEmpty
        && (state.Kind != InputKind.Table || state.Input.Closed)
        && state.Epoch?.Kind switch
        {
            null => true,
            EpochKind.Coupling => IdleLane(state) < 0,
            _ => state.EpochClosing || QuotaLeft(state) == 0,
        };

    /// <summary>The comparisons a run can still use, where that is known in advance.</summary>
    public static long ComparisonsLeft(RunState state) =>
        Math.Min(
            BudgetLeft(state),
            state.Kind == InputKind.Table ? state.Input.Available - state.Cursor : long.MaxValue
        );

    private static long BudgetLeft(RunState state) =>
        state.Settings.Budget - state.Learning - state.Sampling - state.Pending.Sum(cut => (long)cut.Length)
        ?? long.MaxValue;

    private static long QuotaLeft(RunState state) => state.Epoch!.Quota - (state.Cursor - state.Epoch.Start);

    private static int IdleLane(RunState state)
    {
        var busy = state.Pending.Select(cut => cut.Lane).ToHashSet();
        for (var lane = 0; lane < state.Lanes.Length; lane++)
        {
            if (state.Lanes[lane].Lane.Attempt < state.Epoch!.Quota && !busy.Contains(lane))
                return lane;
        }

        return -1;
    }

    private static Cut? NextCut(RunState state, bool cutShort)
    {
        if (state.Epoch is not { } epoch)
            return null;

        var coupling = epoch.Kind == EpochKind.Coupling;
        var lane = coupling ? IdleLane(state) : 0;
        if (lane < 0 || (!coupling && (state.EpochClosing || state.Pending.Count >= Window)))
            return null;

        var wanted = Math.Min(
            Math.Min(epoch.BlockSize, BudgetLeft(state)),
            coupling ? long.MaxValue : QuotaLeft(state)
        );
        var length = (int)Math.Min(wanted, state.Input.Available - state.Cursor);

        // A forest block's leftover cards are thrown away, so it always waits to fill.
        var mayBeShort = state.Input.Closed || (cutShort && epoch.Kind != EpochKind.Forest);
        if (length == 0 || (length < wanted && !mayBeShort))
            return null;

        var learn = state.Kind == InputKind.Feed || state.Counts.Rows.Count < FullLearner;
        var endsEpoch = state.EpochClosing && state.Settings.Lanes == 1;
        return new Cut(
            state.NextBlock,
            state.Cursor,
            length,
            lane,
            state.SamplesWanted,
            state.Input.ItemCount,
            learn,
            endsEpoch
        )
        {
            CountsWhole = state.Kind == InputKind.Feed && state.Settings.Lanes > 1,
        };
    }
}
