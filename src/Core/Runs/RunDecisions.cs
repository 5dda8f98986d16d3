namespace DistributedSampler.Core.Runs;

/// <summary>
/// What a run does next, as pure functions of its state. Callers take every <see cref="Next"/> event after each commit,
/// and commit in block order, so that the cuts never depend on which worker was quicker.
/// </summary>
internal static class RunDecisions
{
    /// <summary>Independent blocks in flight. It bounds memory and parallel work, and changes no sample.</summary>
    private const int Window = 16;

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

    public static bool NeedsPlan(RunState state)
    {
        var awaitsTable = state.Kind == InputKind.Table && !state.Input.Closed;
        if (state.Status != RunStatus.Running || !state.Pending.IsEmpty || awaitsTable)
            return false;
        if (state.Epoch is null)
            return true;
        return state.RunsInLanes ? IdleLane(state) < 0 : state.EpochClosing || QuotaLeft(state) == 0;
    }

    /// <summary>The comparisons a run can still use, where that is known in advance.</summary>
    public static long ComparisonsLeft(RunState state)
    {
        var inputLeft = state.Kind == InputKind.Table ? state.Input.Available - state.Cursor : long.MaxValue;
        return Math.Min(BudgetLeft(state), inputLeft);
    }

    private static long BudgetLeft(RunState state)
    {
        if (state.Settings.Budget is not { } budget)
            return long.MaxValue;

        var pending = state.Pending.Sum(cut => (long)cut.Length);
        return budget - state.Learning - state.Sampling - pending;
    }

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

        var inLanes = state.RunsInLanes;
        var lane = inLanes ? IdleLane(state) : 0;
        var mustWait = inLanes ? lane < 0 : state.EpochClosing || state.Pending.Count >= Window;
        if (mustWait)
            return null;

        var allowed = inLanes ? BudgetLeft(state) : Math.Min(BudgetLeft(state), QuotaLeft(state));
        var wanted = Math.Min(epoch.BlockSize, allowed);
        var length = (int)Math.Min(wanted, state.Input.Available - state.Cursor);

        // Without lanes, what is left over from a block is thrown away, so it always waits to fill.
        var mayBeShort = state.Input.Closed || (cutShort && (inLanes || epoch.IsWarmUp));
        if (length == 0 || (length < wanted && !mayBeShort))
            return null;

        var learn = !state.HasFullCounts();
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
