using System.Diagnostics;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Charts;

/// <summary>One look at a run, which all who watch it on this node share.</summary>
internal sealed class LiveCharts
{
    /// <summary>It is kept this many times as long as it took, so watching takes a quarter core at most.</summary>
    private const int Rest = 3;

    /// <summary>The model check is a second fit, which past so many distinct results would delay the charts.</summary>
    private const int MostRowsChecked = 200_000;

    private readonly Stopwatch _age = new();
    private readonly Task<ChartData> _result;
    private TimeSpan _took;

    private LiveCharts(RunGateway runs, RunView run) => _result = Task.Run(() => Analyse(runs, run));

    public static async Task<ChartData> Of(RunGateway runs, string id)
    {
        var run = await runs.Stored(id);
        var look = runs.Cache.Refresh<LiveCharts>(run, known => known?.Serves(run) == true ? known : new(runs, run));
        return await look._result;
    }

    private static ModelVerdict? CheckModel(RunView run, WinCounts counts)
    {
        var isWorthChecking = run.Spec.Kind != InputKind.Simulator && counts.Rows.Count is > 0 and <= MostRowsChecked;
        return isWorthChecking ? ModelVerdict.Of(ModelCheck.Of(counts)) : null;
    }

    private static Threshold[] Thresholds(RunView run, YieldLimits limits) =>
        run is { Spec.Kind: InputKind.Table, Progress.Status: RunStatus.InputExhausted }
            ? [.. YieldAdvice.Restrictions(limits).Select(Threshold.Of)]
            : [];

    private bool Serves(RunView run)
    {
        if (!_result.IsCompleted)
            return true;
        var isFresh = run.Progress.Status == RunStatus.Running && _age.Elapsed < (1 + Rest) * _took;
        return _result.IsCompletedSuccessfully && (_result.Result.Final || isFresh);
    }

    private async Task<ChartData> Analyse(RunGateway runs, RunView run)
    {
        // Waiting for a run that is moving is no work, and must not earn a rest.
        await runs.Ask<RunView>(run.Spec.Id, new GetRun());
        _age.Start();
        var (learned, _, board) = await runs.Estimate(run.Spec.Id, new LeaderboardOptions());
        var latestEpoch = RunGateway.LatestEpoch(run);
        var sampled = latestEpoch < 0 ? null : runs.Store.ReadEpoch(run.Spec.Id, latestEpoch);
        var limits = ChartData.YieldLimitsOf(learned.Names, learned.Counts, board);
        var charts = ChartData.Of(learned.Names, board, limits, learned.Tally, sampled) with
        {
            // The status was read before the counts, so the counts of a run that had ended are its last.
            Final = run.Progress.Status != RunStatus.Running,
            Model = learned.Coverage.SharesSets ? null : CheckModel(run, limits.Counts),
            MinComparisons = Thresholds(run, limits),
        };
        _took = _age.Elapsed;

        // A run that asks gets whichever comparisons it needs, so no item holds it up.
        return run.Spec.Asking is null ? charts : charts with { Bottlenecks = [] };
    }
}
