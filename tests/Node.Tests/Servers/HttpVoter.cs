using System.Net.Http.Json;
using System.Text.Json;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>A poll's voter, who holds its vote token and answers as <see cref="HttpJudge"/> does.</summary>
internal sealed record HttpVoter(NodeProcess Node, string Poll, string Token, string? Name)
{
    /// <summary>Starts a poll, and returns a voter of it. Others are copies with another name.</summary>
    public static async Task<HttpVoter> OfNewPoll(NodeProcess node, object settings)
    {
        var link = await node.Send(HttpMethod.Post, "/v1/polls", settings);
        return new HttpVoter(node, link.Text("id")!, link.Text("vote_token")!, "voter 0");
    }

    public HttpVoter[] Crowd(int count) =>
        [.. Enumerable.Range(0, count).Select(i => this with { Name = $"voter {i}" })];

    public Task<HttpResponseMessage> Try(HttpMethod method, string path, object? json = null)
    {
        var request = new HttpRequestMessage(method, path) { Content = json is null ? null : JsonContent.Create(json) };
        request.Headers.Add("Authorization", $"Bearer {Token}");
        if (Name is not null)
            request.Headers.Add("Voter", Name);
        return Node.Http.SendAsync(request);
    }

    /// <summary>Throws <see cref="HttpRequestException"/> unless the answer is a success.</summary>
    public async Task<JsonElement> Send(HttpMethod method, string path, object? json = null)
    {
        using var response = await Try(method, path, json);
        var body = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode
            ? JsonElement.Parse(body)
            : throw new HttpRequestException($"{method} {path}: {body}", null, response.StatusCode);
    }

    public Task<JsonElement> Ballot() => Send(HttpMethod.Get, $"/v1/polls/{Poll}");

    public Task<JsonElement> Ask(int count = 100) => Send(HttpMethod.Post, $"/v1/runs/{Poll}/questions", new { count });

    public async Task<List<JsonElement>> Questions(int count = 100) => [.. (await Ask(count)).Each("questions")];

    public Task<HttpResponseMessage> TryAnswer(params IEnumerable<object> answers) =>
        Try(HttpMethod.Post, $"/v1/runs/{Poll}/answers", new { answers });

    public Task<JsonElement> Answer(params IEnumerable<JsonElement> questions) =>
        Send(HttpMethod.Post, $"/v1/runs/{Poll}/answers", new { answers = questions.Select(HttpJudge.AnswerTo) });

    /// <summary>Answers the questions that the voter has now, and returns how many those were.</summary>
    public async Task<int> Vote(int count = 100) => (await Answer(await Questions(count))).Whole("accepted");

    public Task<JsonElement> Close() => Node.Send(HttpMethod.Post, $"/v1/runs/{Poll}/close");

    /// <summary>Lets the voters take turns until the poll has ended, and returns how many answers they gave.</summary>
    public static async Task<int> Finish(HttpVoter[] voters)
    {
        var answered = 0;
        await Wait.Until(
            async () =>
            {
                foreach (var voter in voters)
                    answered += await voter.Vote();
                return (await voters[0].Ballot()).Text("stage") == "ended";
            },
            () => $"the draw to be finished. The log: {voters[0].Node.Log}"
        );
        return answered;
    }
}
