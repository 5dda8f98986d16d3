using System.Net;
using System.Text.Json;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Tests.Cluster;
using DistributedSampler.Node.Tests.Servers;

namespace DistributedSampler.Node.Tests.Service;

[Collection(nameof(OneNode))]
public sealed class AskingApiTests(OneNode shared)
{
    private readonly NodeProcess _node = shared.Node;

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task A_script_gets_the_samples_of_one_process_and_a_transcript_that_proves_them(
        bool distinct,
        bool bothOrders
    )
    {
        var items = HttpJudge.Items(8);
        var run = await _node.StartRun(
            new
            {
                source = "ask",
                items,
                count = 6,
                seed = 3,
                distinct,
                both_orders = bothOrders,
            }
        );

        var answered = await _node.JudgeToTheEnd(run);

        var status = await _node.Get($"/v1/runs/{run}");
        var settings = new AskSettings(8, 3)
        {
            Count = 6,
            Distinct = distinct,
            BothOrders = bothOrders,
        };
        Assert.Equal(
            ("completed", "ask", "ask"),
            (status.Text("status"), status.Text("method"), status.Text("source"))
        );
        Assert.Equal(HttpJudge.Expected(settings), (await _node.VerifiedTranscript(run)).Samples);
        Votes.AssertAccountsAddUp(status, answered);
        Assert.Equal(answered / 6.0, status.Real("cost_per_sample"), 9);
        Assert.Equal(answered, await TestCluster.Metric(_node, "dsampler_comparisons_total", run));

        var decided = answered - status.At("comparisons").Number("skipped");
        var estimate = await _node.Get($"/v1/runs/{run}/estimate");
        Assert.Equal(decided, estimate.Each("items").Sum(item => item.Real("wins")));
        Assert.InRange(status.At("asking", "lean").Real("share"), 0.4, 0.9);
        Assert.Equal(items, (await _node.Get($"/v1/runs/{run}/epochs/0")).Texts("items"));

        Assert.Equal(HttpStatusCode.NoContent, (await _node.Http.DeleteAsync($"/v1/runs/{run}")).StatusCode);
        await OneNode.AssertProblem(await Post($"/v1/runs/{run}/questions", "{}"), HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task Texts_come_with_their_questions_and_other_fields_of_an_answer_are_passed_over()
    {
        const string Text = "<b>\"$(rm)\"</b>\n😀";
        var withTexts = await _node.StartRun(
            new { source = "ask", items = (object[])["a", new { name = "b", text = Text }] }
        );
        var without = await Start(2);

        var question = Assert.Single(await _node.Borrow(withTexts, 1));
        var plain = JsonElement.Parse(
            await (await Post($"/v1/runs/{without}/questions", "")).Content.ReadAsStringAsync()
        );

        string Shown(string side) => $"{question.Text(side)}: {question.Text(side + "_text")}";
        Assert.Equal(["a: a", $"b: {Text}"], new[] { Shown("first"), Shown("second") }.Order());
        Assert.Equal(
            ["id", "first", "second"],
            Assert.Single(plain.Each("questions")).EnumerateObject().Select(field => field.Name)
        );
        var receipt = await _node.Answer(
            withTexts,
            new
            {
                id = question.Text("id"),
                winner = "tie",
                reason = "alike",
            }
        );
        Assert.Equal(1, receipt.Whole("accepted"));
    }

    [Fact]
    public async Task A_late_answer_reaches_the_leaderboard_and_not_the_draw_and_a_repeat_counts_once()
    {
        var run = await Start(8);
        var lapsed = Assert.Single(await _node.Borrow(run, 1, timeout: 0.001));
        await Task.Delay(20);
        var again = Assert.Single(await _node.Borrow(run, 1));
        Assert.Equal((lapsed.Text("first"), lapsed.Text("second")), (again.Text("first"), again.Text("second")));

        var late = await _node.Answer(run, new { id = lapsed.Text("id"), winner = "tie" });
        var inTime = await _node.Answer(run, HttpJudge.AnswerTo(again), HttpJudge.AnswerTo(again));
        var answered = await _node.JudgeToTheEnd(run, atOnce: 1);

        Assert.Equal("""{"accepted":1,"late":1,"repeated":0,"skipped":0}""", late.GetRawText());
        Assert.Equal("""{"accepted":1,"late":0,"repeated":1,"skipped":0}""", inTime.GetRawText());
        var status = await _node.Get($"/v1/runs/{run}");
        Votes.AssertAccountsAddUp(status, answered + 2);
        Assert.Equal(1, status.At("asking").Whole("put_again"));
        Assert.Equal(1, await TestCluster.Metric(_node, "dsampler_questions_put_again_total", run));
        var transcript = await _node.VerifiedTranscript(run);
        Assert.Equal(answered + 1, transcript.Answers.Count);
        Assert.Equal(HttpJudge.Expected(new AskSettings(8, 3)), transcript.Samples);
    }

    [Fact]
    public async Task A_judge_that_always_ties_is_stopped_by_the_budget_and_told_why()
    {
        var run = await _node.StartRun(
            new
            {
                source = "ask",
                items = HttpJudge.Items(5),
                budget = 60,
                seed = 3,
            }
        );

        var answered = 0;
        while (await _node.Borrow(run, 1000) is [_, ..] questions)
        {
            await _node.Answer(run, questions.Select(question => new { id = question.Text("id"), winner = "tie" }));
            answered += questions.Count;
        }

        var status = await _node.Get($"/v1/runs/{run}");
        Assert.InRange(answered, 50, 60);
        Assert.Equal("budget_exhausted", status.Text("status"));
        Assert.Contains("Every answer was a tie", status.At("asking").Text("shortfall"), StringComparison.Ordinal);
        Assert.Empty((await _node.VerifiedTranscript(run)).Samples);
        Assert.Equal(0, (await _node.Get($"/v1/runs/{run}/insight")).Real("comparisons"));
    }

    [Fact]
    public async Task A_cancelled_run_lends_nothing_and_keeps_the_answers_that_were_on_their_way()
    {
        var run = await Start(8);
        var questions = await _node.Borrow(run, 3);
        await OneNode.AssertProblem(
            await _node.Http.GetAsync($"/v1/runs/{run}/transcript"),
            HttpStatusCode.Conflict,
            "still running"
        );

        await _node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel");

        Assert.Empty(await _node.Borrow(run, 3));
        Assert.Equal(3, (await _node.Answer(run, questions.Select(HttpJudge.AnswerTo))).Whole("late"));
        Votes.AssertAccountsAddUp(await _node.Get($"/v1/runs/{run}"), 3);
        Assert.Empty((await _node.VerifiedTranscript(run)).Answers);
    }

    [Theory]
    [InlineData("""{"source": "ask"}""", "needs items")]
    [InlineData("""{"source": "ask", "items": ["a"]}""", "from 2 to")]
    [InlineData("""{"source": "ask", "items": ["a", null]}""", "needs items")]
    [InlineData("""{"source": "ask", "items": ["a", 7]}""", "'items'")]
    [InlineData("""{"source": "ask", "items": ["a", "b", "a"]}""", "Item 3: 'a' is listed twice")]
    [InlineData("""{"source": "ask", "items": ["a", {"text": "b"}]}""", "must be a name")]
    [InlineData("""{"source": "ask", "items": ["a", {"name": "b", "txet": "c"}]}""", "must be a name")]
    [InlineData("""{"source": "ask", "items": ["a", "b"], "count": 3, "distinct": true}""", "Use count=2")]
    [InlineData("""{"source": "ask", "items": ["a", "b"], "budget": 0}""", "budget must be at least 1")]
    [InlineData("""{"source": "ask", "items": ["a", "b"], "timeout": 0}""", "timeout is 0")]
    [InlineData("""{"source": "ask", "items": ["a", "b"], "method": "forest"}""", "method does not apply")]
    [InlineData("""{"source": "ask", "items": ["a", "b"], "lanes": 2}""", "lanes does not apply")]
    [InlineData("""{"source": "ask", "items": ["a", "b"], "publish": "x"}""", "no NATS server")]
    [InlineData("""{"sources": ["ask", "push"], "items": ["a", "b"]}""", "only one")]
    [InlineData("""{"items": ["a", "b"], "both_orders": true}""", "both_orders applies only")]
    [InlineData("""{"items": ["a", {"name": "b", "text": "c"}]}""", "text applies only")]
    public async Task A_wrong_start_is_refused_with_its_cause(string body, string cause) =>
        await OneNode.AssertProblem(await Post("/v1/runs", body), HttpStatusCode.BadRequest, cause);

    [Fact]
    public async Task A_run_that_would_outgrow_a_node_is_refused_with_a_count_that_is_not()
    {
        var items = HttpJudge.Items(4000);
        var tooLarge = JsonSerializer.Serialize(
            new
            {
                source = "ask",
                items,
                count = 1001,
            }
        );

        await OneNode.AssertProblem(await Post("/v1/runs", tooLarge), HttpStatusCode.BadRequest, "count=1000");

        var run = await _node.StartRun(
            new
            {
                source = "ask",
                items,
                count = 1000,
            }
        );
        Assert.Equal(Core.Limits.AskParallel, (await _node.Borrow(run, int.MaxValue)).Count);
        Assert.Empty(await _node.Borrow(run, 1));
        await _node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel");
    }

    [Theory]
    [InlineData(
        "answers",
        """{"answers": [{"id": "1", "winner": "first"}, {"id": "2", "winner": "first"}]}""",
        422,
        "'2'"
    )]
    [InlineData("answers", """{"answers": [{"id": "x", "winner": "first"}]}""", 422, "'x'")]
    [InlineData("answers", """{"answers": [{"id": "1", "winner": "item0"}]}""", 400, "Answer 1: winner is 'item0'")]
    [InlineData("answers", """{"answers": [{"id": "1"}]}""", 400, "no winner")]
    [InlineData("answers", """{"answers": [null]}""", 400, "no id")]
    [InlineData("answers", """{}""", 400, "must be a list")]
    [InlineData("answers", """rubbish""", 400, "Send something like")]
    [InlineData("questions", """{"count": 0}""", 400, "at least 1")]
    [InlineData("questions", """{"timeout": -1}""", 400, "timeout is -1")]
    [InlineData("comparisons", "winner,loser\nitem0,item1", 409, "only answers")]
    [InlineData("close", "", 409, "Cancel")]
    public async Task A_wrong_request_is_refused_whole(string route, string body, int status, string cause)
    {
        var run = await Start(4);
        var question = Assert.Single(await _node.Borrow(run, 1));

        await OneNode.AssertProblem(await Post($"/v1/runs/{run}/{route}", body), (HttpStatusCode)status, cause);

        Assert.Equal(1, (await _node.Answer(run, HttpJudge.AnswerTo(question))).Whole("accepted"));
        Votes.AssertAccountsAddUp(await _node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel"), 1);
    }

    [Fact]
    public async Task A_run_that_listens_has_no_questions_or_transcript()
    {
        var run = await _node.StartRun(new { });

        await OneNode.AssertProblem(await Post($"/v1/runs/{run}/questions", "{}"), HttpStatusCode.Conflict, "\"ask\"");
        await OneNode.AssertProblem(
            await Post($"/v1/runs/{run}/answers", """{"answers": []}"""),
            HttpStatusCode.Conflict
        );
        await OneNode.AssertProblem(await _node.Http.GetAsync($"/v1/runs/{run}/transcript"), HttpStatusCode.Conflict);
    }

    [Fact]
    public async Task A_retried_start_finds_its_run_unless_the_items_differ()
    {
        const string Body = """{"source": "ask", "items": ["a", "b"]}""";
        var key = Guid.NewGuid().ToString();

        using var first = await Post("/v1/runs", Body, key);
        using var retry = await Post("/v1/runs", Body, key);
        using var other = await Post("/v1/runs", """{"source": "ask", "items": ["a", "c"]}""", key);

        Assert.Equal(HttpStatusCode.Created, retry.StatusCode);
        Assert.Equal(first.Headers.Location, retry.Headers.Location);
        await OneNode.AssertProblem(other, HttpStatusCode.UnprocessableEntity, "Idempotency-Key");
    }

    [Fact]
    public async Task OpenAPI_describes_the_fields_that_come_back()
    {
        var schemas = (await _node.Get("/openapi/v1.json")).At("components", "schemas");
        void AssertDescribed(string schema, JsonElement real)
        {
            var described = schemas.At(schema, "properties").EnumerateObject().Select(field => field.Name);
            Assert.Equal(real.EnumerateObject().Select(field => field.Name).Order(), described.Order());
        }

        var run = await _node.StartRun(new { source = "ask", items = (object[])["a", new { name = "b", text = "c" }] });
        var lent = await _node.Send(HttpMethod.Post, $"/v1/runs/{run}/questions");
        var question = lent.Each("questions").Single();

        AssertDescribed("QuestionList", lent);
        AssertDescribed("QuestionBody", question);
        AssertDescribed("AnswerReceipt", await _node.Answer(run, new { id = question.Text("id"), winner = "tie" }));
        AssertDescribed("AskingBody", (await _node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel")).At("asking"));
        var transcript = await _node.Get($"/v1/runs/{run}/transcript");
        AssertDescribed("Transcript", transcript);
        AssertDescribed("TranscriptAnswer", transcript.Each("answers").Single());
    }

    private Task<string> Start(int items) =>
        _node.StartRun(
            new
            {
                source = "ask",
                items = HttpJudge.Items(items),
                seed = 3,
            }
        );

    private Task<HttpResponseMessage> Post(string path, string body, string? key = null)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = new StringContent(body) };
        if (key is not null)
            request.Headers.Add("Idempotency-Key", key);
        return _node.Http.SendAsync(request);
    }
}
