using DistributedSampler.Contracts;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Runs.Asking;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>The questions, answers and transcript of a run that asks.</summary>
internal sealed class AskingRoutes(RunGateway runs)
{
    private readonly Judging _judging = new(runs);

    public void Map(IEndpointRouteBuilder app)
    {
        var group = RunRoutes.Group(app).ProducesProblem(StatusCodes.Status409Conflict);
        group
            .MapPost("{id}/questions", Lend)
            .WithSummary("Borrow questions. One that is not answered in time is put again, unchanged, under a new id")
            .Takes<QuestionRequest>("application/json");
        group
            .MapPost("{id}/answers", Answer)
            .WithSummary("Answer questions. The answers are durable when the receipt comes, and a repeat counts once")
            .Takes<AnswerList>("application/json")
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity);
        group
            .MapGet("{id}/transcript", WriteTranscript)
            .WithSummary("Read all that is needed to repeat the draws of a run that has ended")
            .Produces<Transcript>();
    }

    private async Task<QuestionList> Lend(string id, HttpRequest request)
    {
        var body = await request.Body();
        var asked =
            body.Length == 0 ? new QuestionRequest() : Requests.Parse<QuestionRequest>(body, """{"count": 8}""");
        return await _judging.Lend(id, asked);
    }

    private async Task<AnswerReceipt> Answer(string id, HttpRequest request)
    {
        const string Example = """{"answers": [{"id": "7", "winner": "first"}]}""";
        return await _judging.Answer(id, Requests.Parse<AnswerList>(await request.Body(), Example));
    }

    private async Task WriteTranscript(string id, HttpResponse response, CancellationToken cancel)
    {
        var transcript = await RunTranscript.Of(runs, id);
        response.ContentType = "application/json; charset=utf-8";

        // From here on a failure cuts the connection, so that no part can pass for the whole.
        await response.StartAsync(cancel);
        await transcript.WriteTo(response.BodyWriter, cancel);
    }
}
