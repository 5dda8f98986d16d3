using System.Diagnostics;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Dashboard;

/// <summary>The dashboard's page, and the one route that feeds its charts.</summary>
internal static class DashboardRoutes
{
    private const int DefaultRows = 10;
    private const int MostRows = 1000;

    public static void Map(IEndpointRouteBuilder app, RunGateway runs, bool needsToken)
    {
        var page = new Lazy<HtmlPage>(() => HtmlPage.Dashboard(needsToken));
        app.MapMethods("/", [HttpMethods.Get, HttpMethods.Head], (HttpResponse response) =>
            {
                // A page cannot forbid framing itself, so this part of the policy needs the header.
                response.Headers.ContentSecurityPolicy = page.Value.Policy + "; frame-ancestors 'none'";
                return Results.Text(page.Value.Html, "text/html; charset=utf-8");
            })
            .ExcludeFromDescription();

        app.Runs()
            .MapGet("{id}/insight", async (string id, [FromQuery] string? search, [FromQuery] string? limit) =>
            {
                var rows = (int)(Requests.Whole("limit", limit, 1, MostRows) ?? DefaultRows);
                var run = await runs.Stored(id);
                var insight = await runs.Cached<Analysis>(run, known =>
                    known?.Serves(run) == true ? known : new Analysis(runs, run)
                ).Result;
                return insight.Matching(search ?? "", rows);
            })
            .WithSummary(
                "Read what the dashboard charts: part of the leaderboard, sample frequencies, the floor, bottlenecks and the comparison graph"
            );
    }

    /// <summary>One look at a run, which all who watch it on this node share.</summary>
    private sealed class Analysis
    {
        /// <summary>It is kept for this many times as long as it took, so that watching a large run takes at most a quarter of a core.</summary>
        private const int Rest = 3;

        /// <summary>The model check is a second fit, which past this many distinct results would hold up the charts.</summary>
        private const int MostRowsChecked = 200_000;

        private readonly Stopwatch _age = new();
        private TimeSpan _took;

        public Analysis(RunGateway runs, RunView run) => Result = Task.Run(() => Analyse(runs, run));

        public Task<Insight> Result { get; }

        public bool Serves(RunView run) =>
            !Result.IsCompleted
            || (
                Result.IsCompletedSuccessfully
                && (
                    Result.Result.Final
                    || (run.Progress.Status == RunStatus.Running && _age.Elapsed < (1 + Rest) * _took)
                )
            );

        private async Task<Insight> Analyse(RunGateway runs, RunView run)
        {
            // Waiting for a run that is moving is no work, and must not earn a rest.
            await runs.Ask<RunView>(run.Spec.Id, new GetRun());
            _age.Start();
            var (learned, board) = await runs.Estimate(run.Spec.Id);
            var latestEpoch = run.Progress.Epoch - (run.Progress.EpochKind == EpochKind.WarmUp ? 1 : 0);
            var sampled = latestEpoch < 0 ? null : runs.Store.ReadEpoch(run.Spec.Id, latestEpoch);
            var limits = Insight.YieldLimitsOf(learned.Names, learned.Counts, board);

            // The status was read before the counts, so the counts of a run that had ended are its last.
            var isFinal = run.Progress.Status != RunStatus.Running;
            var insight = Insight.Of(learned.Names, board, limits, learned.Tally, sampled) with
            {
                Final = isFinal,
                Model =
                    run.Spec.Kind != InputKind.Simulator && limits.Counts.Rows.Count is > 0 and <= MostRowsChecked
                        ? ModelVerdict.Of(ModelCheck.Of(limits.Counts))
                        : null,
                MinComparisons = run is { Spec.Kind: InputKind.Table, Progress.Status: RunStatus.InputExhausted }
                    ?
                    [
                        .. YieldAdvice
                            .Restrictions(limits)
                            .Select(found => new Threshold(found.MinComparisons, found.Items, found.ExpectedSamples)),
                    ]
                    : [],
            };
            _took = _age.Elapsed;
            return insight;
        }
    }
}
