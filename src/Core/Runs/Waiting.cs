namespace DistributedSampler.Core.Runs;

/// <summary>Finds the items that hold a run up.</summary>
internal static class Waiting
{
    /// <summary>A gap this many times its mean has a chance of about e^-10 under a steady schedule.</summary>
    private const int Overdue = 10;

    public static int[] For(RunState state)
    {
        if (state.Status != RunStatus.Running || state.Epoch is not { } epoch)
            return [];
        return epoch.IsWarmUp
            ? ItemSet.Of(state).Missing
            : [.. Silent(state, epoch).Union(Holdouts(state, epoch)).Order()];
    }

    /// <summary>Items of a feed that have stopped appearing.</summary>
    private static IEnumerable<int> Silent(RunState state, Epoch epoch)
    {
        if (state.Kind != InputKind.Feed)
            return [];

        var appearances = state.Counts.Appearances();
        var mentionsForEach = state.Condensed?.Mentions / appearances.Sum() ?? 1;
        bool IsSilent(int item)
        {
            if (item >= appearances.Length)
                return true;

            var meanGap = 1 + (state.LastSeen[item] / Math.Max(1, mentionsForEach * appearances[item]));
            return state.Committed - state.LastSeen[item] > Overdue * meanGap;
        }

        return epoch.Items.Where(IsSilent);
    }

    /// <summary>In the attempt that is next in line, if it is long overdue, the items that do not hold the commonest label.</summary>
    private static IEnumerable<int> Holdouts(RunState state, Epoch epoch)
    {
        if (state.Lanes.IsEmpty)
            return [];

        var lane = state.Lanes[(int)(state.NextAttempt % state.Lanes.Length)].Lane;
        var usualAge = Math.Max(epoch.AttemptCost, epoch.SampleCost);
        if (lane.Labels.Length == 0 || lane.Age < Overdue * usualAge)
            return [];

        var commonest = lane.Labels.CountBy(label => label).MaxBy(label => label.Value).Key;
        return epoch.Items.Where((_, index) => lane.Labels[index] != commonest);
    }
}
