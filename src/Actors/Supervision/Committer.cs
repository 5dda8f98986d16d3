using System.Collections.Immutable;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>A listening run's state as far as it is durable.</summary>
internal sealed record StateAdvanced(RunState State, RunProgress Progress) : Advanced(Progress);

/// <summary>
/// Makes events durable, in an order that any crash may interrupt: the journal, then the tables that readers see, then
/// the snapshot. Recovery releases again whatever the journal has and the tables lack.
/// </summary>
internal sealed class Committer(Claimed run, IJournal journal, RunServices services)
{
    private const int CommitsBetweenSnapshots = 100;
    private const int SizeBetweenSnapshots = 1 << 21;
    private const int NamedItems = 100;

    private readonly MisfitWatch _misfit = new(run.View, services.Sources);
    private readonly SampleStart _sampleStart = new(run.View.Progress);
    private long _released = run.View.Progress.SampleCount;
    private int _commits;
    private long _size;

    public async Task<StateAdvanced> Recover()
    {
        var history = await journal.Recover();
        var pending = new PendingCommit(history.Snapshot ?? run.View.Spec.FirstState(run.View.Feed.Input));
        var isCancelled = run.View.Progress.Status == RunStatus.Cancelled;
        var commits = isCancelled ? UpToReleased(pending.State, history.Commits) : history.Commits;
        foreach (var runEvent in commits.SelectMany(commit => commit.Events))
            pending.Apply(runEvent);

        // A run that is paused is cancelled in the store alone, and its journal never hears of that.
        if (isCancelled)
            pending.Apply(new RunEnded(RunStatus.Cancelled));
        if (pending.State.SampleCount < _released)
        {
            throw new InvalidOperationException(
                $"The journal ends at sample {pending.State.SampleCount}, but {_released} were released. "
                    + "Restore the whole store from one backup."
            );
        }

        _commits = history.Commits.Count;
        _size = pending.Size;
        return Release(pending, run.Names);
    }

    public async Task<StateAdvanced> Commit(PendingCommit pending, ImmutableList<string> names)
    {
        await services.Nodes.ConfirmMajority();
        var isKept = services.Store is not MemoryStore;
        await journal.Append(isKept ? CommitPacking.Of(pending.Events, pending.State) : new Commit([]));
        var advanced = Release(pending, names);

        _commits++;
        _size += pending.Size;
        if (IsSnapshotDue(pending.State))
        {
            await journal.Snapshot(pending.State);
            _commits = 0;
            _size = 0;
        }

        return advanced;
    }

    /// <summary>
    /// A run that was seen to be cancelled gains no samples, though the journal may be a commit ahead.
    /// </summary>
    private IEnumerable<Commit> UpToReleased(RunState state, IEnumerable<Commit> commits)
    {
        foreach (var commit in commits)
        {
            state = commit.Events.Aggregate(state, (before, runEvent) => before.Apply(runEvent).State);
            if (state.SampleCount > _released)
                yield break;
            yield return commit;
        }
    }

    /// <summary>
    /// A snapshot costs as much as the state is large, so a large state waits for as large a journal.
    /// </summary>
    private bool IsSnapshotDue(RunState state)
    {
        var stateSize = state.Counts.Rows.Members.Length;
        var hasManyCommits = _commits >= CommitsBetweenSnapshots && _size >= stateSize / 8;
        var isLarge = _size >= Math.Max(SizeBetweenSnapshots, 2L * stateSize);
        return state.Status != RunStatus.Running || hasManyCommits || isLarge;
    }

    private StateAdvanced Release(PendingCommit pending, ImmutableList<string> names)
    {
        var state = pending.State;
        string[] waitingFor = [.. Waiting.For(state).Take(NamedItems).Select(item => names[item])];
        var progress = _misfit.AddTo(RunProgress.Of(state) with { WaitingFor = waitingFor }, state);
        progress = _sampleStart.AddTo(progress, state);
        var unreleased = Ranges.OfSamples(pending.Samples, _released, int.MaxValue);
        services.Store.Release(run.Term, new Release(progress, unreleased, pending.NewItemSets));
        _released = state.SampleCount;
        return new StateAdvanced(state, progress);
    }
}
