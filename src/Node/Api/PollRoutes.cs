using DistributedSampler.Core.Data;
using DistributedSampler.Node.Application.Polls;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>Starting a poll, and what its voters are shown. For the rest, a poll is a run that asks.</summary>
internal sealed class PollRoutes(RunGateway runs, RunStarter starter, PollDirectory polls, PollLinks links)
{
    private readonly PollStarter _starter = new(runs, starter);
    private readonly PollReader _reader = new(runs, polls);

    public void Map(IEndpointRouteBuilder app)
    {
        var group = app.MapGroup("/v1/polls").WithTags("Polls");
        group
            .MapPost("", Start)
            .WithSummary("Start a poll. It is a run, and closing it makes the draw")
            .WithMetadata(new FieldVocabulary([SelectionSetting.Items.Name]))
            .Takes<StartPoll>("application/json")
            .TakesIdempotencyKey()
            .Produces<PollLink>(StatusCodes.Status201Created)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);
        group
            .MapGet("{id}/link", Link)
            .WithSummary("Read the voters' link again. With root, it is under that address of the node");
        group
            .MapGet("{id}", Ballot)
            .WithSummary(
                "Read what voters see: the items and the seed's hash, and at the end the winners and leaderboard"
            )
            .OpensToVoters();
        group
            .MapGet("{id}/pictures/{item}", Picture)
            .WithSummary("Read the picture of an item, by its place in the list from 0")
            .Produces<Stream>(StatusCodes.Status200OK, "image/png", "image/jpeg", "image/gif", "image/webp")
            .OpensToVoters();
    }

    private async Task<IResult> Start(HttpRequest request)
    {
        const string Example = """{"name": "Where shall we eat?", "items": ["Thai", "Pizza"], "winners": 1}""";
        var asked = Requests.Parse<StartPoll>(await request.Body(remedy: "Use fewer or smaller pictures."), Example);
        var run = await _starter.Start(asked, request.IdempotencyKey());
        return Results.Created($"/v1/runs/{run.Spec.Id}", links.Of(run.Spec, Proxies.RootOf(request)));
    }

    private async Task<PollLink> Link(string id, HttpRequest request, [FromQuery] string? root) =>
        links.Of((await _reader.Find(id)).Spec, root ?? Proxies.RootOf(request));

    private Task<BallotBody> Ballot(string id, HttpContext context) => _reader.Ballot(id, FieldVocabulary.Of(context));

    private async Task<IResult> Picture(string id, string item, HttpResponse response)
    {
        var picture = await _reader.Picture(id, (int)Requests.Whole("The item", item, 0, int.MaxValue)!);
        response.Headers.CacheControl = "private, max-age=86400";
        return Results.Bytes(picture.Bytes, picture.MediaType);
    }
}
