using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using DistributedSampler.Core.Polls;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Polls;

/// <summary>
/// One node with an API token, through a poll's whole life and two crashes. Routes come from the OpenAPI document, so
/// that a new one is checked without being listed here.
/// </summary>
public sealed partial class PollSecrecyTests : IDisposable
{
    private const string ApiToken = "the-owner's-long-token";

    private static readonly string[] VotersRoutes =
    [
        "GET /v1/polls/{id}",
        "GET /v1/polls/{id}/pictures/{item}",
        "POST /v1/runs/{id}/answers",
        "POST /v1/runs/{id}/questions",
    ];

    private readonly TempFolder _folder = new();
    private readonly NodeProcess _node;
    private readonly StringBuilder _shown = new();

    public PollSecrecyTests()
    {
        _node = NodeProcess.Launch(_folder["state"], "--token-file", _folder.Write("token", ApiToken), "--verbose");
        _node.Http.DefaultRequestHeaders.Add("Authorization", $"Bearer {ApiToken}");
    }

    public void Dispose()
    {
        _node.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_vote_token_opens_only_voting_nothing_shows_the_seed_and_a_crash_loses_nothing()
    {
        await _node.Ready();
        var picture = PollApiTests.PngUrl;
        var items = HttpJudge.Items(32).Select(name => new { name, picture });
        var voter = await HttpVoter.OfNewPoll(
            _node,
            new
            {
                items,
                winners = 1,
                questions_per_voter = 5,
            }
        );
        var stranger = await HttpVoter.OfNewPoll(_node, new { items });
        var voters = voter.Crowd(6);
        var routes = await Routes();

        Assert.Equal(VotersRoutes, await OpenedBy(voter, routes));
        Assert.Empty(await OpenedBy(stranger with { Poll = voter.Poll }, routes));
        Assert.Empty(await OpenedBy(voter with { Token = voter.Token[..^1] }, routes));

        // Thirty votes cannot link 32 items, so the draw will fall short.
        var answered = await VoteThroughCrash(voters);
        Assert.Equal(30, (await _node.Get($"/v1/runs/{voter.Poll}")).At("comparisons").Whole("read"));
        await LookEverywhere(voter, routes);
        await voter.Close();
        foreach (var each in voters)
            answered += await each.Vote();
        var held = await voter.Questions();
        await Crash();
        Assert.Equal($"[{string.Join(", ", held)}]", $"[{string.Join(", ", await voter.Questions())}]");
        Assert.Equal(VotersRoutes, await OpenedBy(voter, routes));
        await LookEverywhere(voter, routes);

        answered += await HttpVoter.Finish(voters);
        var transcript = (PollTranscript)await _node.VerifiedTranscript(voter.Poll);
        var seed = new PollSeed(transcript.Seed);
        string[] secrets = [seed.Text, $"{seed.PairsKey}", $"{seed.ForestKey}", $"{seed.AskKey}"];
        Assert.Equal(answered, (await _node.Ended(voter.Poll)).At("comparisons").Whole("read"));
        Assert.Equal(30, transcript.Answers.Count(answer => !answer.AfterClose));
        Assert.Contains(seed.Hash, $"{_shown}", StringComparison.Ordinal);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, $"{_shown}{_node.Log}", StringComparison.Ordinal));
        Assert.DoesNotContain(voter.Token[^32..], _node.Log, StringComparison.Ordinal);
        Assert.Equal(["GET /v1/runs/{id}/transcript"], (await OpenedBy(voter, routes)).Except(VotersRoutes));

        var stored = await voter.Try(HttpMethod.Get, $"/v1/polls/{voter.Poll}/pictures/31");
        Assert.Equal(PollApiTests.Png, Convert.ToBase64String(await stored.Content.ReadAsByteArrayAsync()));
    }

    private static string PathOf(string route, string poll) =>
        Parameter().Replace(route.Split(' ')[1].Replace("{id}", poll, StringComparison.Ordinal), "0");

    private static async Task<List<string>> OpenedBy(HttpVoter voter, List<string> routes)
    {
        List<string> opened = [];
        foreach (var route in routes)
        {
            using var response = await voter.Try(new HttpMethod(route.Split(' ')[0]), PathOf(route, voter.Poll));
            if (response.StatusCode is not (HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden))
                opened.Add(route);
        }

        return opened;
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();

    private async Task<List<string>> Routes()
    {
        var paths = (await _node.Get("/openapi/v1.json")).At("paths").EnumerateObject();
        var routes = paths
            .Where(path => path.Name.StartsWith("/v1/", StringComparison.Ordinal))
            .SelectMany(path =>
                path.Value.EnumerateObject().Select(method => $"{method.Name.ToUpperInvariant()} {path.Name}")
            );
        return [.. routes.Append("GET /metrics").Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>Kills the node while votes are on their way. Each voter sends theirs again until it is acknowledged.</summary>
    private async Task<int> VoteThroughCrash(HttpVoter[] voters)
    {
        var acknowledged = 0;
        var halfway = new TaskCompletionSource();
        async Task Vote(HttpVoter voter, List<JsonElement> questions)
        {
            foreach (var question in questions)
            {
                async Task<bool> Send() => (await voter.TryAnswer(HttpJudge.AnswerTo(question))).IsSuccessStatusCode;
                await Wait.Until(Send, () => $"a vote to be acknowledged. The log: {_node.Log}");
                if (Interlocked.Increment(ref acknowledged) == 15)
                    halfway.SetResult();
            }
        }

        var dealt = await Task.WhenAll(voters.Select(voter => voter.Questions()));
        var voting = Task.WhenAll(voters.Zip(dealt, Vote));
        await Task.WhenAny(halfway.Task, voting);
        await Crash();
        await voting;
        return acknowledged;
    }

    private async Task Crash()
    {
        _node.Kill();
        _node.Start();
        await _node.Ready();
    }

    /// <summary>Keeps all that the owner and a voter can read of a poll that has not ended.</summary>
    private async Task LookEverywhere(HttpVoter voter, List<string> routes)
    {
        foreach (var route in routes.Where(route => route.StartsWith("GET", StringComparison.Ordinal)))
        {
            foreach (var query in new[] { "", "?format=csv" })
            {
                using var response = await _node.Http.GetAsync(PathOf(route, voter.Poll) + query);
                Assert.True((int)response.StatusCode < 500, $"{route}{query}: {response.StatusCode}");
                _shown.Append(response.Headers).Append(await response.Content.ReadAsStringAsync());
            }
        }

        using var follow = new HttpRequestMessage(HttpMethod.Get, $"/v1/runs/{voter.Poll}/samples");
        follow.Headers.Add("Accept", "text/event-stream");
        using var events = await _node.Http.SendAsync(follow, HttpCompletionOption.ResponseHeadersRead);
        using var stream = new StreamReader(await events.Content.ReadAsStreamAsync());
        var ballot = await voter.Ballot();
        _shown.Append(await stream.ReadLineAsync()).Append(ballot).Append(await voter.Ask());
        Assert.Equal("null", ballot.At("result").GetRawText());
        Assert.Empty(await _node.Samples(voter.Poll));
    }
}
