using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>Follows where in a feed the work on its next sample began. It is only shown, and decides nothing.</summary>
internal sealed class SampleStart(RunProgress stored)
{
    private RunProgress _last = stored;

    public RunProgress AddTo(RunProgress progress, RunState state)
    {
        if (state.Kind != InputKind.Feed)
            return progress;

        // A new item set starts afresh too. So does a run whose earlier node did not keep this.
        var beginsAnew =
            progress.SampleCount > _last.SampleCount
            || progress.EpochItems != _last.EpochItems
            || progress.EpochKind != _last.EpochKind
            || (_last.NextSampleFrom == 0 && progress.SampleCount > 0);
        var spentOnNext = state.Lanes.Sum(lane => lane.Lane.Age);
        _last = progress with { NextSampleFrom = beginsAnew ? state.Committed - spentOnNext : _last.NextSampleFrom };
        return _last;
    }
}
