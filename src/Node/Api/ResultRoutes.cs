using System.Text;
using System.Text.Json;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats.Writers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>Reading a run's samples, estimate and item sets.</summary>
internal static class ResultRoutes
{
    private const int DefaultLimit = 1000;

    private enum Format
    {
        Json,
        Csv,
    }

    public static void Map(IEndpointRouteBuilder app, RunGateway runs, CancellationToken stopping)
    {
        var group = app.Runs();
        group
            .MapGet(
                "{id}/samples",
                async (
                    string id,
                    HttpContext context,
                    [FromQuery] string? after,
                    [FromQuery] string? limit,
                    [FromQuery] string? format
                ) =>
                {
                    // A browser that reconnects repeats its first URL, so the header must win.
                    var from = Requests.Whole("Last-Event-ID", context.Request.Headers["Last-Event-ID"])
                        ?? Requests.Whole("after", after)
                        ?? 0;
                    var (most, asCsv) = (
                        Requests.Whole("limit", limit, 1),
                        Requests.Word<Format>("format", format) == Format.Csv
                    );
                    var samples = new SampleResponse(runs, await runs.Stored(id), context.Response, from);
                    if (
                        context
                            .Request.Headers.Accept.ToString()
                            .Contains(SampleResponse.EventStream, StringComparison.OrdinalIgnoreCase)
                    )
                        await samples.WriteEvents(most ?? long.MaxValue, stopping);
                    else
                        await (
                            asCsv ? samples.WriteCsv(most ?? long.MaxValue) : samples.WriteJson(most ?? DefaultLimit)
                        );
                }
            )
            .WithSummary(
                "Read samples by number: a page of JSON, all as CSV with format=csv, or server-sent events with Accept: text/event-stream"
            )
            .Produces<SamplePage>();

        group
            .MapGet(
                "{id}/estimate",
                async (string id, HttpResponse response, [FromQuery] string? scale, [FromQuery] string? format) =>
                {
                    var asCsv = Requests.Word<Format>("format", format) == Format.Csv;
                    var (learned, board) = await runs.Estimate(id, Requests.Word<Scale>("scale", scale) ?? Scale.Log);
                    response.Headers["Estimate-Number"] = $"{learned.Number}";
                    return asCsv ? Csv(board, id) : JsonOf(board);
                }
            )
            .WithSummary("Read the leaderboard of every acknowledged comparison, as the fit command gives it")
            .Produces<EstimateBody>();

        group
            .MapGet("{id}/epochs/{number}", async (string id, string number) =>
                Epoch(runs, await runs.Stored(id), Requests.Whole("The epoch", number, 0, int.MaxValue))
            )
            .WithSummary("Read the item set that an epoch's samples were drawn from");
        group
            .MapGet("{id}/items", async (string id) => Epoch(runs, await runs.Stored(id), null))
            .WithSummary("Read the item set of the latest epoch");
    }

    private static EpochBody Epoch(RunGateway runs, RunView run, long? number)
    {
        // A warm-up carries the number of the epoch that it prepares.
        var latest = run.Progress.Epoch - (run.Progress.EpochKind == EpochKind.WarmUp ? 1 : 0);
        var epoch = (int)(number ?? Math.Max(0, latest));
        if (epoch > latest || runs.Store.ReadEpoch(run.Spec.Id, epoch) is not { } items)
            throw new ProblemException(
                StatusCodes.Status404NotFound,
                $"Epoch {epoch} has not begun. Each sample names an epoch that has."
            );
        var names = runs.Names(run);
        return new EpochBody(epoch, items.Select(item => names[item]));
    }

    private static IResult Csv(Leaderboard board, string id)
    {
        using var text = new StringWriter { NewLine = "\n" };
        board.WriteCsv(text);
        return Results.File(Encoding.UTF8.GetBytes(text.ToString()), SampleResponse.CsvType, $"leaderboard-{id}.csv");
    }

    private static IResult JsonOf(Leaderboard board)
    {
        var bytes = new System.Buffers.ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
            board.WriteJson(json, Vocabulary.Library);
        return Results.Bytes(bytes.WrittenMemory, "application/json; charset=utf-8");
    }

    /// <summary>The chief fields of the leaderboard's JSON, for the OpenAPI document.</summary>
    internal sealed record EstimateBody(bool Converged, StandingBody[] Items);

    internal sealed record StandingBody(
        string Item,
        int Rank,
        double LogStrength,
        double Se,
        double Lower,
        double Upper,
        double Probability,
        double Comparisons
    );
}
