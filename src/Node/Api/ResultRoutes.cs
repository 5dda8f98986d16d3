using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Following;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>Reading a run's samples, estimate, item sets and charts.</summary>
/// <param name="runs">The runs.</param>
/// <param name="stopping">Ends the streams of events when the node stops.</param>
internal sealed class ResultRoutes(RunGateway runs, CancellationToken stopping)
{
    private const int DefaultSamples = 1000;
    private const int DefaultChartRows = 10;
    private const int MostChartRows = 1000;

    public void Map(IEndpointRouteBuilder app)
    {
        var group = RunRoutes.Group(app);
        group
            .MapGet("{id}/samples", Samples)
            .WithSummary(
                "Read samples by number: a page of JSON, all as CSV with format=csv, "
                    + "or server-sent events with Accept: text/event-stream"
            )
            .TakesHeader("Last-Event-ID", "The number of the last sample that a broken stream of events gave.")
            .Produces<SamplePage>()
            .AlsoGives(SampleResponse.CsvType, $"With format=csv: the columns {SampleWriter.CsvHeader}.")
            .AlsoGives(
                Protocol.EventStreamType,
                "An event for each sample, with its number as id and a SampleBody as data. "
                    + "Once the run has ended, an event named end, with its status and sample_count."
            );
        group
            .MapGet("{id}/estimate", Estimate)
            .WithSummary("Read the leaderboard of every acknowledged comparison, as the fit command gives it")
            .TakesQuery(FitOptionTable.Table.Definitions)
            .Produces<LeaderboardBody>()
            .AlsoGives(SampleResponse.CsvType, "With format=csv: a header, and a row for each item.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        group
            .MapGet("{id}/epochs/{number}", Epoch)
            .WithSummary("Read the item set that an epoch's samples were drawn from");
        group.MapGet("{id}/items", Items).WithSummary("Read the item set of the latest epoch");
        group
            .MapGet("{id}/history", History)
            .WithSummary("Read a feed's items, and how those that now lead stood over time")
            .ProducesProblem(StatusCodes.Status409Conflict);
        group
            .MapGet("{id}/insight", Charts)
            .WithSummary(
                "Read what the dashboard charts: part of the leaderboard, sample frequencies, the floor, "
                    + "bottlenecks and the comparison graph"
            );
    }

    private async Task Samples(
        string id,
        HttpContext context,
        [FromQuery] string? after,
        [FromQuery] string? limit,
        [FromQuery] string? format
    )
    {
        // A browser that reconnects repeats its first URL, so the header must win.
        var headers = context.Request.Headers;
        var from = Requests.Whole("Last-Event-ID", headers["Last-Event-ID"]) ?? Requests.Whole("after", after) ?? 0;
        var most = Requests.Whole("limit", limit, 1);
        var wantsCsv = Requests.WantsCsv(format);
        var samples = new SampleResponse(runs, await runs.Stored(id), context.Response, from);
        if (headers.Accept.ToString().Contains(Protocol.EventStreamType, StringComparison.OrdinalIgnoreCase))
            await samples.WriteEvents(most ?? long.MaxValue, stopping);
        else if (wantsCsv)
            await samples.WriteCsv(most ?? long.MaxValue);
        else
            await samples.WriteJson(most ?? DefaultSamples);
    }

    private async Task<IResult> Estimate(string id, HttpContext context, [FromQuery] string? format)
    {
        var wantsCsv = Requests.WantsCsv(format);
        var options = FitOptionTable.Read(context.Request.Given(FitOptionTable.Table.Definitions));
        var estimate = await runs.FullEstimate(id, options);
        context.Response.Headers["Estimate-Number"] = $"{estimate.Learned.Number}";
        return wantsCsv
            ? LeaderboardResults.Csv(estimate.Board, context, $"leaderboard-{id}.csv")
            : LeaderboardResults.Json(estimate.Board, context);
    }

    private async Task<EpochBody> Epoch(string id, string number) =>
        runs.Epoch(await runs.Stored(id), (int?)Requests.Whole("The epoch", number, 0, int.MaxValue));

    private async Task<EpochBody> Items(string id) => runs.Epoch(await runs.Stored(id), null);

    private Task<FeedHistory> History(string id, [FromQuery] string? limit)
    {
        var series = Requests.Whole("limit", limit, 1, FeedHistory.MostSeries) ?? FeedHistory.DefaultSeries;
        return FeedHistory.Of(runs, id, (int)series);
    }

    private async Task<ChartData> Charts(string id, [FromQuery] string? search, [FromQuery] string? limit)
    {
        var rows = Requests.Whole("limit", limit, 1, MostChartRows) ?? DefaultChartRows;
        var charts = await LiveCharts.Of(runs, id);
        return charts.Matching(search ?? "", (int)rows);
    }
}
