using DistributedSampler.Contracts;
using DistributedSampler.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>Starting, watching and ending runs.</summary>
internal static class RunRoutes
{
    private const int LargestPage = 1000;

    public static RouteGroupBuilder Runs(this IEndpointRouteBuilder app) =>
        app.MapGroup("/v1/runs")
            .WithTags("Runs")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    public static IResult Created(RunView run) => Results.Created($"/v1/runs/{run.Spec.Id}", RunBody.Of(run));

    public static void Map(IEndpointRouteBuilder app, RunGateway runs, RunStarter starter)
    {
        var group = app.Runs();
        group
            .MapPost("", async (HttpRequest request) =>
                Created(
                    await starter.Start(
                        Requests.Parse<StartRun>(await request.Body(), """{"source": "push"}"""),
                        request.IdempotencyKey()
                    )
                )
            )
            .WithSummary("Start a run")
            .Takes<StartRun>("application/json")
            .TakesIdempotencyKey()
            .Produces<RunBody>(StatusCodes.Status201Created);

        group
            .MapGet("", async ([FromQuery] string? offset, [FromQuery] string? limit) =>
            {
                await runs.Member();
                var page = runs.Store.List(
                    Requests.Whole("offset", offset) ?? 0,
                    (int)(Requests.Whole("limit", limit, 1, LargestPage) ?? LargestPage)
                );
                return new RunList(page.Select(run => RunBody.Of(runs.WithKnownPause(run))));
            })
            .WithSummary("List the runs, newest first");

        group.MapGet("{id}", async (string id) => RunBody.Of(await runs.View(id))).WithSummary("Read a run's status");
        group
            .MapPost("{id}/close", (string id) => Command(runs, id, new CloseInput()))
            .WithSummary("Say that no more comparisons will come");
        group
            .MapPost("{id}/cancel", (string id) => Command(runs, id, new CancelRun()))
            .WithSummary("Stop a run, keeping its samples");

        group
            .MapPut("{id}/items", async (string id, HttpRequest request) =>
            {
                const string Example = """{"items": ["a", "b"]}""";
                var body = await request.Body();
                var items = body.GetBuffer().AsSpan(0, (int)body.Length).TrimStart(" \t\r\n"u8) is [(byte)'[', ..]
                    ? Requests.Parse<string[]>(body, Example)
                    : Requests.Parse<ItemList>(body, Example).Items;
                return await Command(runs, id, new ChooseItems(RunStarter.ItemsOf(items)));
            })
            .WithSummary("Change the item set from the next epoch. Leaving an item out cuts the running attempts")
            .Takes<ItemList>("application/json");

        group
            .MapDelete("{id}", async (string id) =>
            {
                if ((await runs.Stored(id)).Progress.Status == RunStatus.Running)
                    throw new ProblemException(
                        StatusCodes.Status409Conflict,
                        "The run is still running. Cancel it first."
                    );
                await runs.Ask<Done>(id, new DeleteRun());
                return Results.NoContent();
            })
            .WithSummary("Delete a run that has ended, with its samples")
            .Produces(StatusCodes.Status204NoContent);
    }

    private static async Task<RunBody> Command(RunGateway runs, string id, IRunRequest command)
    {
        await runs.Ask<Done>(id, command);
        return RunBody.Of(await runs.Stored(id));
    }
}
