using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Asking;

/// <summary>Tests the model on an asking run's answers, as often as <see cref="MisfitWatch"/> does on a feed.</summary>
internal sealed class AnswerMisfitWatch(RunProgress stored)
{
    private MisfitSize? _misfit = stored.Misfit;
    private long _checkedAt = stored.MisfitCheckedAt;

    /// <summary>The wins to test, if a test is due. Call it on the thread that owns the run.</summary>
    public WinCounts? TakeIfDue(RunStatus status, AnswerTotals answers)
    {
        if (!MisfitWatch.IsDue(status, answers.Count, _checkedAt))
            return null;
        _checkedAt = answers.Count;
        return answers.Wins();
    }

    /// <summary>Does the test, which can take a second, if it is given wins.</summary>
    public RunProgress AddTo(RunProgress progress, WinCounts? wins)
    {
        if (wins?.Rows.Count <= MisfitWatch.MostRows)
            _misfit = MisfitSize.IfClear(wins);
        return progress with { Misfit = _misfit, MisfitCheckedAt = _checkedAt };
    }
}
