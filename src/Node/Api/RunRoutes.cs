using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>Starting, watching and ending runs.</summary>
internal sealed class RunRoutes(RunGateway runs, RunStarter starter)
{
    private const int LargestPage = 1000;

    public static FieldVocabulary StartFields { get; } =
        new([
            .. StartRun.Options.Select(option => option.Name),
            SelectionSetting.Items.Name,
            StartRun.AdmitNewItemsSetting.Name,
            AskSetting.Distinct.Name,
            AskSetting.BothOrders.Name,
        ]);

    public static RouteGroupBuilder Group(IEndpointRouteBuilder app) => app.MapGroup("/v1/runs").WithTags("Runs");

    public static IResult Created(RunView run) => Results.Created($"/v1/runs/{run.Spec.Id}", RunBody.Of(run));

    public void Map(IEndpointRouteBuilder app)
    {
        var group = Group(app);
        group
            .MapPost("", Start)
            .WithSummary("Start a run")
            .WithMetadata(StartFields)
            .Takes<StartRun>("application/json")
            .TakesIdempotencyKey()
            .Produces<RunBody>(StatusCodes.Status201Created)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);
        group.MapGet("", List).WithSummary("List the runs, newest first");
        group.MapGet("{id}", Status).WithSummary("Read a run's status");
        group.MapPost("{id}/close", Close).WithSummary("Say that no more comparisons will come");
        group.MapPost("{id}/cancel", Cancel).WithSummary("Stop a run, keeping its samples");
        group
            .MapPut("{id}/items", ChooseItems)
            .WithSummary("Change the item set from the next epoch. Leaving an item out cuts the running attempts")
            .Takes<ItemList>("application/json")
            .Produces<RunBody>()
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity);
        group
            .MapDelete("{id}", Delete)
            .WithSummary("Delete a run that has ended, with its samples")
            .Produces(StatusCodes.Status204NoContent);
    }

    private async Task<IResult> Start(HttpRequest request)
    {
        var asked = Requests.Parse<StartRun>(await request.Body(), """{"source": "push"}""");
        return Created(await starter.Start(asked, request.IdempotencyKey()));
    }

    private async Task<RunList> List([FromQuery] string? offset, [FromQuery] string? limit)
    {
        var first = Requests.Whole("offset", offset) ?? 0;
        var most = Requests.Whole("limit", limit, 1, LargestPage) ?? LargestPage;
        var page = await runs.List(first, (int)most);
        return new RunList(page.Select(RunListing.BodyOf));
    }

    private async Task<RunBody> Status(string id) => RunListing.BodyOf(await runs.View(id));

    private async Task<RunBody> Close(string id) => RunBody.Of(await starter.Close(id));

    private async Task<RunBody> Cancel(string id) => RunListing.BodyOf(await runs.Cancel(id));

    private async Task<RunBody> ChooseItems(string id, HttpRequest request)
    {
        const string Example = """{"items": ["a", "b"]}""";
        var body = await request.Body();
        var isBareList = body.Bytes().TrimStart(" \t\r\n"u8) is [(byte)'[', ..];
        var items = isBareList
            ? Requests.Parse<string[]>(body, Example)
            : Requests.Parse<ItemList>(body, Example).Items;
        return RunBody.Of(await runs.Command(id, new ChooseItems(RunStarter.ItemsOf(items))));
    }

    private async Task<IResult> Delete(string id)
    {
        await runs.Delete(id);
        return Results.NoContent();
    }
}
