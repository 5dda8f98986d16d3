using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Polls;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Polls;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.Node.Tests.Service;
using static DistributedSampler.Node.Tests.Service.OneNode;

namespace DistributedSampler.Node.Tests.Polls;

[Collection(nameof(OneNode))]
public sealed class PollApiTests(OneNode shared)
{
    internal const string Png =
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==";

    internal const string PngUrl = $"data:image/png;base64,{Png}";

    private readonly NodeProcess _node = shared.Node;

    [Fact]
    public async Task Many_votes_give_the_winners_at_the_close_and_not_before()
    {
        var first = await Start(items: 4, winners: 2);
        var cast = await Task.WhenAll(first.Crowd(100).Select(voter => voter.Vote()));
        var open = await _node.RunWhen(first.Poll, run => run.At("poll").Whole("votes") == 600);

        var closed = await first.Close();

        Assert.All(cast, votes => Assert.Equal(6, votes));
        Assert.Equal(
            ("running", 0, 100),
            (open.Text("status"), open.Whole("sample_count"), open.At("poll").Whole("finished"))
        );
        Assert.Equal(
            ("completed", "ended", true),
            (closed.Text("status"), closed.At("poll").Text("stage"), closed.Flag("closed"))
        );
        Votes.AssertAccountsAddUp(closed, 600);

        var transcript = (PollTranscript)await _node.VerifiedTranscript(first.Poll);
        var result = (await first.Ballot()).At("result");
        Assert.Equal((600, 2), (transcript.Answers.Count, transcript.Samples.Distinct().Count()));
        Assert.Equal(open.At("poll").Text("seed_hash"), transcript.SeedHash);
        Assert.Equal(transcript.Samples, result.Texts("winners"));
        Assert.Equal(4, result.At("leaderboard").LengthOf("items"));
        Assert.Empty(await first.Questions());
        Assert.Equal("completed", (await first.Close()).Text("status"));
    }

    [Fact]
    public async Task A_draw_that_falls_short_is_finished_on_fresh_answers_from_all_the_voters()
    {
        var voters = (await Start(items: 12, winners: 3)).Crowd(4);
        foreach (var voter in voters)
            await voter.Vote(count: 1);

        // Four votes cannot link twelve items.
        var closed = await voters[0].Close();
        var held = await voters[0].Ask();
        var heldAgain = await voters[0].Ask();
        var answered = await HttpVoter.Finish(voters);

        Assert.Equal(("running", "finishing"), (closed.Text("status"), closed.At("poll").Text("stage")));
        Assert.Equal(("finishing", 3), (held.At("voter").Text("stage"), held.LengthOf("questions")));
        Assert.Equal(held.GetRawText(), heldAgain.GetRawText());
        Votes.AssertAccountsAddUp(await _node.Ended(voters[0].Poll), 4 + answered);

        var transcript = (PollTranscript)await _node.VerifiedTranscript(voters[0].Poll);
        var byVoter = transcript.Answers.Where(answer => answer.AfterClose).CountBy(answer => answer.Voter).ToList();
        Assert.Equal((RunStatus.Completed, 3), (transcript.Status, transcript.Samples.Distinct().Count()));
        Assert.InRange(byVoter.Max(voter => voter.Value), 1, 3 + (answered / 2));
    }

    [Fact]
    public async Task A_voter_gets_the_same_questions_until_they_are_answered_and_each_counts_once()
    {
        var voter = await Start(items: 10);
        var other = voter with { Name = "other" };
        var questions = await voter.Questions();

        var once = await voter.Answer(questions[0], questions[1], questions[1]);
        var again = await voter.Answer(questions[0]);
        var left = await voter.Ask();
        await other.Questions();

        Assert.Equal((10, 2, 1), (questions.Count, once.Whole("accepted"), once.Whole("repeated")));
        Assert.Equal((0, 1), (again.Whole("accepted"), again.Whole("repeated")));
        Assert.Equal(questions.Skip(2).Select(Raw), left.Each("questions").Select(Raw));
        Assert.Equal((1, 2), (left.At("voter").Whole("number"), left.At("voter").Whole("votes")));
        await AssertProblem(
            await other.TryAnswer(HttpJudge.AnswerTo(questions[2])),
            HttpStatusCode.UnprocessableEntity,
            "given no question"
        );
        await AssertProblem(await (voter with { Name = null }).TryAnswer(), HttpStatusCode.BadRequest, "header Voter");

        Assert.Equal((8, 0), (await voter.Vote(), await voter.Vote()));
        var unanswered = await other.Questions();
        await voter.Close();
        await AssertProblem(
            await other.TryAnswer(HttpJudge.AnswerTo(unanswered[0])),
            HttpStatusCode.Conflict,
            "has closed"
        );
        Assert.Equal(1, (await voter.Answer(questions[0])).Whole("repeated"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancelled_poll_shows_its_seed_and_can_be_deleted(bool wasClosed)
    {
        var voter = await Start(items: 10);
        await voter.Vote(count: 2);
        if (wasClosed)
            await voter.Close();

        var cancelled = await _node.Send(HttpMethod.Post, $"/v1/runs/{voter.Poll}/cancel");

        var transcript = (PollTranscript)await _node.VerifiedTranscript(voter.Poll);
        Assert.Equal(
            (RunStatus.Cancelled, wasClosed, 0),
            (transcript.Status, transcript.Closed, transcript.Samples.Count)
        );
        Assert.Equal(transcript.Seed, cancelled.At("poll").Text("seed"));
        Assert.Equal(HttpStatusCode.NoContent, (await _node.Http.DeleteAsync($"/v1/runs/{voter.Poll}")).StatusCode);
        await Wait.Until(
            async () => (await voter.TryAnswer()).StatusCode == HttpStatusCode.Unauthorized,
            () => "the token of a deleted poll to be refused"
        );
    }

    [Fact]
    public async Task A_picture_comes_back_with_the_type_of_its_bytes_and_a_retry_finds_the_same_poll()
    {
        async Task<HttpResponseMessage> Create(string picture)
        {
            object[] items =
            [
                "plain",
                new
                {
                    name = "shown",
                    text = "A dot",
                    picture,
                },
            ];
            using var content = JsonContent.Create(new { items });
            content.Headers.Add("Idempotency-Key", "a poll with a picture");
            return await _node.Http.PostAsync("/v1/polls", content);
        }

        var link = await (await Create($"data:text/html;base64,{Png}")).Content.ReadFromJsonAsync<JsonElement>();
        var retry = await (await Create(PngUrl)).Content.ReadFromJsonAsync<JsonElement>();
        var voter = new HttpVoter(_node, link.Text("id")!, link.Text("vote_token")!, "a");
        var picture = await voter.Try(HttpMethod.Get, $"/v1/polls/{voter.Poll}/pictures/1");

        Assert.Equal(Raw(link), Raw(retry));
        Assert.Equal([false, true], (await voter.Ballot()).Each("items").Select(item => item.Flag("has_picture")));
        Assert.Equal("image/png", picture.Content.Headers.ContentType?.MediaType);
        Assert.Equal(Png, Convert.ToBase64String(await picture.Content.ReadAsByteArrayAsync()));
        await AssertProblem(
            await voter.Try(HttpMethod.Get, $"/v1/polls/{voter.Poll}/pictures/0"),
            HttpStatusCode.NotFound
        );
        await AssertProblem(await Create("data:image/gif;base64,R0lGODlh"), HttpStatusCode.UnprocessableEntity);
    }

    [Theory]
    [InlineData("""{"items": ["a"]}""", 400, "from 2 to 1,000 items")]
    [InlineData("""{"name": "x"}""", 400, "A poll needs items")]
    [InlineData("""{"items": ["a", "a"]}""", 400, "Item 2: 'a' is listed twice")]
    [InlineData("""{"items": ["a", "b"], "winners": 3}""", 400, "from 1 to 2 winners")]
    [InlineData("""{"items": ["a", "b", "c"], "questions_per_voter": 4}""", 400, "at most 3")]
    [InlineData("""{"items": ["a", "b"], "seed": 7}""", 400, "no field 'seed'")]
    [InlineData(
        """{"items": ["a", {"name": "b", "picture": "b.png"}]}""",
        400,
        "Item 2: its picture is not a data URL"
    )]
    [InlineData("""{"items": ["a", {"name": "b", "picture": "data:image/png;base64,PHN2Zy8+"}]}""", 400, "no PNG")]
    [InlineData("""{"items": ["a", {"name": "b", "picture": "data:image/png;base64,LARGE"}]}""", 413, "512 KiB")]
    public async Task A_bad_poll_is_refused_with_the_cause(string json, int status, string cause)
    {
        using var body = new StringContent(json.Replace("LARGE", new string('A', 700_000), StringComparison.Ordinal));

        await AssertProblem(await _node.Http.PostAsync("/v1/polls", body), (HttpStatusCode)status, cause);
    }

    [Fact]
    public async Task The_link_says_who_cannot_reach_it()
    {
        var voter = await Start(items: 3);

        var local = await _node.Get($"/v1/polls/{voter.Poll}/link");
        var proxied = await _node.Get($"/v1/polls/{voter.Poll}/link?root=https://example.org/polls");

        Assert.Equal($"{_node.Url}/vote#{voter.Token}", local.Text("vote_url"));
        Assert.Equal($"https://example.org/polls/vote#{voter.Token}", proxied.Text("vote_url"));
        Assert.Equal("loopback", Assert.Single(local.Each("notices")).Text("code"));
        Assert.Equal("no_token", Assert.Single(proxied.Each("notices")).Text("code"));
    }

    [Theory]
    [InlineData("http://localhost:7420", null, "http://localhost:7420/vote#", "local_link")]
    [InlineData("http://192.0.2.1:7420", null, "http://192.0.2.1:7420/vote#", "")]
    [InlineData("http://localhost:7420", "https://example.org/p", "https://example.org/p/vote#", "")]
    public void On_a_network_the_link_follows_the_owner_or_the_public_URL(
        string seenAt,
        string? publicUrl,
        string start,
        string notices
    )
    {
        var poll = RunSpec.OfPoll(new PollSettings(2, 1, 1, PollSeed.Random()), 30, "secret", pictured: []);
        var links = new PollLinks(onLoopback: false, hasToken: true, publicUrl is null ? null : new Uri(publicUrl));

        var link = links.Of(poll, seenAt);

        Assert.Equal(start + link.VoteToken, link.VoteUrl);
        Assert.Equal(notices, string.Concat(link.Notices.Select(notice => notice.Code)));
    }

    [Fact]
    public async Task A_voter_who_floods_is_slowed_and_the_others_are_not()
    {
        var voter = await Start(items: 3);
        var path = $"/v1/polls/{voter.Poll}/pictures/0";
        var sent = 0;
        var response = await voter.Try(HttpMethod.Get, path);
        while (response.StatusCode == HttpStatusCode.NotFound && ++sent < 5_000)
            response = await voter.Try(HttpMethod.Get, path);

        await AssertProblem(response, HttpStatusCode.TooManyRequests, "This voter sends requests too fast");
        Assert.InRange(sent, 300, 5_000);
        Assert.Equal(3, await (voter with { Name = "patient" }).Vote());
    }

    private static string Raw(JsonElement json) => json.GetRawText();

    private Task<HttpVoter> Start(int items, int winners = 1) =>
        HttpVoter.OfNewPoll(
            _node,
            new
            {
                name = "Lunch",
                items = HttpJudge.Items(items),
                winners,
            }
        );
}
