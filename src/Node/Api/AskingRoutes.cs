using DistributedSampler.Contracts;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Polls;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Runs.Asking;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>The questions, answers and transcript of a run that asks, or of a poll.</summary>
internal sealed class AskingRoutes(RunGateway runs, PollDirectory polls)
{
    private const string AboutVoter = "In a poll: tells voters apart. Each sends a random id of their own.";

    /// <summary>A transcript can be long.</summary>
    private const int TranscriptCost = 100;

    private readonly Judging _judging = new(runs, polls);

    public void Map(IEndpointRouteBuilder app)
    {
        var group = RunRoutes.Group(app).ProducesProblem(StatusCodes.Status409Conflict);
        group
            .MapPost("{id}/questions", Lend)
            .WithSummary("Borrow questions. One that is not answered in time is put again, unchanged, under a new id")
            .Takes<QuestionRequest>("application/json")
            .TakesHeader(VoterGate.VoterHeader, AboutVoter)
            .OpensToVoters();
        group
            .MapPost("{id}/answers", Answer)
            .WithSummary("Answer questions. The answers are durable when the receipt comes, and a repeat counts once")
            .Takes<AnswerList>("application/json")
            .TakesHeader(VoterGate.VoterHeader, AboutVoter)
            .OpensToVoters()
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity);
        group
            .MapGet("{id}/transcript", WriteTranscript)
            .WithSummary("Read all that is needed to repeat the draws of a run that has ended")
            .Produces<ITranscript>()
            .OpensToVoters(new OpenToVoters(TranscriptCost, OnceEnded: true));
    }

    private async Task<QuestionList> Lend(string id, HttpRequest request)
    {
        var body = await request.Body(VoterGate.BodyLimit(request));
        var asked =
            body.Length == 0 ? new QuestionRequest() : Requests.Parse<QuestionRequest>(body, """{"count": 8}""");
        return await _judging.Lend(id, asked, VoterGate.VoterOf(request));
    }

    private async Task<AnswerReceipt> Answer(string id, HttpRequest request)
    {
        const string Example = """{"answers": [{"id": "7", "winner": "first"}]}""";
        var answers = Requests.Parse<AnswerList>(await request.Body(VoterGate.BodyLimit(request)), Example);
        return await _judging.Answer(id, answers, VoterGate.VoterOf(request));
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
