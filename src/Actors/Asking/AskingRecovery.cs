using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Asking;

/// <summary>An asking run as its snapshot and the log after it leave it, and what it has yet to release.</summary>
internal sealed record AskingRecovery(AskingState State, AskingCommits Commits)
{
    public static AskingRecovery Of(RunView stored, AskingHistory history, Func<long> clock)
    {
        var released = stored.Progress.SampleCount;
        var state = new AskingState(stored.Spec, history.Snapshot);
        var commits = new AskingCommits(state, released);
        void PlanIfDue()
        {
            if (state.Run.NeedsPlan)
                commits.BeginEpoch(AskPlanner.Plan(state.Run.Settings, commits.EndEpoch()));
        }

        // A plan depends on nothing that can happen while it is made, so the log need not say when that was.
        PlanIfDue();
        foreach (var happened in history.Events)
        {
            state.Replay(happened, clock());
            PlanIfDue();
        }

        // A run that is paused is cancelled in the store alone. Draws that its answers give are still released,
        // or its transcript would not verify.
        if (stored.Progress.Status == RunStatus.Cancelled)
            state.Cancel();

        if (state.Run.SampleCount < released)
        {
            throw new InvalidDataException(
                $"The run's log ends at sample {state.Run.SampleCount}, but {released} were released. "
                    + "Restore the whole store from one backup."
            );
        }

        return new AskingRecovery(state, commits);
    }
}
