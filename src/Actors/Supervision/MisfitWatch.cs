using DistributedSampler.Actors.Learning;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>Tests the model on a run's input each time that has doubled, and when the run ends.</summary>
internal sealed class MisfitWatch(RunView run, SourceCatalog sources)
{
    /// <summary>With fewer comparisons than this, the test could seldom be sure.</summary>
    private const int FirstCheck = 256;

    /// <summary>Past so many distinct results the test would hold up a commit for seconds.</summary>
    public const int MostRows = 200_000;

    private MisfitSize? _misfit = run.Progress.Misfit;
    private long _checkedAt = run.Progress.MisfitCheckedAt;

    /// <param name="status">The run's.</param>
    /// <param name="comparisons">How many it has.</param>
    /// <param name="checkedAt">How many it had at the last test.</param>
    public static bool IsDue(RunStatus status, long comparisons, long checkedAt)
    {
        var next = status == RunStatus.Running ? Math.Max(FirstCheck, 2 * checkedAt) : checkedAt + 1;
        return comparisons >= next;
    }

    public RunProgress AddTo(RunProgress progress, RunState state)
    {
        if (IsDue(state))
        {
            _checkedAt = state.Input.Available;
            var counted = Backlog.CountUpTo(_checkedAt, state, run.Spec, sources);
            if (CanCheck(counted))
                _misfit = MisfitSize.IfClear(counted.Counts);
        }

        return progress with
        {
            Misfit = _misfit,
            MisfitCheckedAt = _checkedAt,
        };
    }

    /// <summary>Shares of one win are not separate trials, which the test would take them for.</summary>
    private static bool CanCheck(RunState state) => state.Counts.Rows.Count <= MostRows && state.Condensed is null;

    private bool IsDue(RunState state)
    {
        // A table is tested whole when its run starts, and a simulation follows the model.
        if (state.Kind != InputKind.Feed || !CanCheck(state))
            return false;
        return IsDue(state.Status, state.Input.Available, _checkedAt);
    }
}
