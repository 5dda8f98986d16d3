using System.Text;
using DistributedSampler.Node.Application.Files;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Reports;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>Answers about the file in a request's body, of which nothing is kept.</summary>
/// <param name="render">Makes a report's HTML.</param>
internal sealed class FileRoutes(Func<ReportData, string> render)
{
    private const int MostInHand = 2;

    private int _inHand;

    public void Map(IEndpointRouteBuilder app)
    {
        var group = app.MapGroup("/v1/files").WithTags("Files");
        TakesFile(group.MapPost("preview", Preview), SentFile.PreviewOptions)
            .WithSummary("Show a file's first rows and how they are read, even if it would be refused")
            .Produces<FilePreview>();
        TakesFile(group.MapPost("leaderboard", Leaderboard), SentFile.FitOptions)
            .WithSummary("Fit a file as the fit command does")
            .Produces<FileLeaderboard>()
            .AlsoGives(SampleResponse.CsvType, "With format=csv: what the fit command writes as CSV.");
        TakesFile(group.MapPost("forecast", Forecast), SentFile.ForecastOptions)
            .WithSummary("Say how many samples an upload of a file would give, as the plan command does")
            .Produces<FileForecast>();
        TakesFile(group.MapPost("report", Report), SentFile.ReportOptions)
            .WithSummary("Make the page that the report command writes")
            .Produces<string>(contentType: "text/html");
    }

    private static RouteHandlerBuilder TakesFile(RouteHandlerBuilder route, IReadOnlyList<OptionDefinition> options) =>
        route
            .Takes<Stream>("application/octet-stream")
            .TakesQuery(options)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);

    private static IResult Attachment(string text, string type, string name) =>
        Results.File(Encoding.UTF8.GetBytes(text), type, name);

    private Task<IResult> Preview(HttpRequest request) =>
        Answer(request, SentFile.PreviewOptions, file => Results.Ok(file.Preview()));

    private Task<IResult> Leaderboard(HttpRequest request, [FromQuery] string? format) =>
        Requests.WantsCsv(format)
            ? Answer(request, SentFile.FitOptions, file =>
                Attachment(file.LeaderboardCsv(), SampleResponse.CsvType, "leaderboard.csv")
            )
            : Answer(request, SentFile.FitOptions, file => Results.Ok(file.Leaderboard()));

    private Task<IResult> Forecast(HttpRequest request) =>
        Answer(request, SentFile.ForecastOptions, file => Results.Ok(file.Forecast()));

    private Task<IResult> Report(HttpRequest request) =>
        Answer(request, SentFile.ReportOptions, file =>
            Attachment(render(file.Report()), "text/html; charset=utf-8", "report.html")
        );

    private async Task<IResult> Answer(
        HttpRequest request,
        IReadOnlyList<OptionDefinition> options,
        Func<SentFile, IResult> answer
    )
    {
        var given = request.Given(options);
        try
        {
            if (Interlocked.Increment(ref _inHand) > MostInHand)
            {
                throw new RejectedException(
                    Rejection.Busy,
                    $"This node is working on {MostInHand} files, which is the limit.",
                    "Send this one again shortly."
                );
            }

            using var body = await request.Body(Uploads.LargestFile);
            var content = new ArraySegment<byte>(body.GetBuffer(), 0, (int)body.Length);
            var file = new SentFile(content, given, request.HttpContext.RequestAborted);

            // A fit may take long, and must not hold a thread that the node's actors need.
            return await Task.Factory.StartNew(
                () => answer(file),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            Interlocked.Decrement(ref _inHand);
        }
    }
}
