using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.RegularExpressions;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

[Collection(nameof(OneNode))]
public sealed class RunApiTests(OneNode shared)
{
    private readonly NodeProcess _node = shared.Node;

    [Fact]
    public async Task A_simulator_run_gives_the_samples_and_accounts_of_the_command()
    {
        var expected = Dsampler.RunLine("sample sim:valley,items=7 --count 1500 --seed 4 --output json").Json;

        using var created = await _node.Http.PostAsJsonAsync(
            "/v1/runs",
            new
            {
                source = "sim:valley,items=7",
                count = 1500,
                seed = 4,
            }
        );
        var id = (await created.Content.ReadFromJsonAsync<JsonElement>()).Text("id")!;
        var run = await _node.Ended(id);

        Assert.Equal(
            (HttpStatusCode.Created, $"/v1/runs/{id}"),
            (created.StatusCode, created.Headers.Location?.ToString())
        );
        Assert.Equal(("completed", 1500), (run.Text("status"), run.Whole("sample_count")));
        Assert.True(JsonElement.DeepEquals(expected.GetProperty("comparisons"), run.GetProperty("comparisons")));
        Assert.Equal(expected.Texts("samples"), (await _node.Samples(id)).Select(sample => sample.Item));
        var list = await _node.Get("/v1/runs");
        Assert.Contains(list.Each("runs"), listed => JsonElement.DeepEquals(listed, run));

        async Task<int[]> Numbers(string query)
        {
            var page = await _node.Get($"/v1/runs/{id}/samples{query}");
            return [.. page.Each("samples").Select(sample => sample.Whole("number"))];
        }

        Assert.Equal(Enumerable.Range(1, 1000), await Numbers(""));
        Assert.Equal(Enumerable.Range(1491, 10), await Numbers("?after=1490&limit=50"));
        Assert.Empty(await Numbers($"?after={long.MaxValue}"));
        var csv = await _node.Http.GetStringAsync($"/v1/runs/{id}/samples?format=csv");
        Assert.Equal(1501, csv.Count(c => c == '\n'));
    }

    [Fact]
    public async Task An_upload_gives_the_samples_and_the_leaderboard_of_the_commands()
    {
        static string Rounded(string csv) => Regex.Replace(csv, @"(?<=\.\d{6})\d+", "");
        var file = await File.ReadAllBytesAsync(Path.Combine(Needs.RepositoryRoot, "examples", "votes.csv"));

        using var created = await _node.Http.PostAsync(
            "/v1/uploads?seed=9&count=100&name=votes.csv",
            new ByteArrayContent(file)
        );
        var id = (await created.Content.ReadFromJsonAsync<JsonElement>()).Text("id")!;
        Votes.AssertAccountsAddUp(await _node.Ended(id), 24_000);

        Assert.Equal(
            Dsampler.RunLine("sample examples/votes.csv --seed 9 --count 100").Lines,
            (await _node.Samples(id)).Select(sample => sample.Item)
        );
        Assert.Equal(
            Rounded(Dsampler.Run("fit", "examples/votes.csv", "--output", "csv").Stdout),
            Rounded(await _node.Http.GetStringAsync($"/v1/runs/{id}/estimate?format=csv"))
        );
        await OneNode.AssertProblem(
            await _node.Http.PostAsync("/v1/uploads", new StringContent("winner,loser,count\na,b,4000000000\n")),
            HttpStatusCode.RequestEntityTooLarge,
            "limit"
        );
    }

    [Fact]
    public async Task A_run_is_cancelled_and_only_then_deleted()
    {
        var id = await _node.StartRun(new { source = "push" });
        await OneNode.AssertProblem(
            await _node.Http.DeleteAsync($"/v1/runs/{id}"),
            HttpStatusCode.Conflict,
            "Cancel it first"
        );

        var cancelled = await _node.Send(HttpMethod.Post, $"/v1/runs/{id}/cancel");
        Assert.Equal("cancelled", cancelled.Text("status"));
        await OneNode.AssertProblem(await _node.TryPush(id, "winner,loser\na,b\n"), HttpStatusCode.Conflict, "ended");

        Assert.Equal(HttpStatusCode.NoContent, (await _node.Http.DeleteAsync($"/v1/runs/{id}")).StatusCode);
        await OneNode.AssertProblem(await _node.Http.GetAsync($"/v1/runs/{id}"), HttpStatusCode.NotFound, id);
        await OneNode.AssertProblem(await _node.TryPush(id, "winner,loser\na,b\n"), HttpStatusCode.NotFound, id);
    }

    [Fact]
    public async Task Starting_twice_under_one_key_makes_one_run()
    {
        Task<HttpResponseMessage> Start(int count) =>
            _node.Http.SendAsync(
                new HttpRequestMessage(HttpMethod.Post, "/v1/runs")
                {
                    Content = JsonContent.Create(new { count }),
                    Headers = { { "Idempotency-Key", "once" } },
                }
            );

        Assert.Equal((await Start(5)).Headers.Location!.ToString(), (await Start(5)).Headers.Location!.ToString());
        await OneNode.AssertProblem(await Start(6), HttpStatusCode.UnprocessableEntity, "other settings");
    }

    [Theory]
    [InlineData("""{"source": "examples/votes.csv"}""", "is not known")]
    [InlineData("""{"source": "nats://127.0.0.1:1"}""", "is not known")]
    [InlineData("""{"source": "nats:VOTES"}""", "no NATS server")]
    [InlineData("""{"publish": "$JS.API.INFO"}""", "NATS subject")]
    [InlineData("""{"source": "sim:ring,items=3"}""", "ring")]
    [InlineData("""{"source": "sim:path,items=3", "items": ["item0", "tea"]}""", "'tea'")]
    [InlineData("""{"cuont": 3}""", "no field 'cuont'")]
    [InlineData("""{"count": "many"}""", "'count'")]
    [InlineData("""{"count": 0}""", "count must be at least 1")]
    [InlineData("""{"method": "fast"}""", "cftp, forest, paper, direct")]
    [InlineData("""{"items": ["a", "a ", "b"]}""", "'a' twice")]
    [InlineData("""{"items": ["a", null]}""", "list of names")]
    [InlineData("""{"items": ["a", "\ud800"]}""", "'items'")]
    [InlineData("""{"count": """, "not the JSON")]
    [InlineData("", "not the JSON")]
    public async Task A_bad_request_for_a_run_names_its_fault(string body, string cause) =>
        await OneNode.AssertProblem(
            await _node.Http.PostAsync("/v1/runs", new StringContent(body)),
            HttpStatusCode.BadRequest,
            cause
        );

    [Theory]
    [InlineData("/v1/runs/nothing", HttpStatusCode.NotFound)]
    [InlineData("/v1/runs/0123456789ab/estimate", HttpStatusCode.NotFound)]
    [InlineData("/v1/runs/0123456789ab/samples?after=-1", HttpStatusCode.BadRequest)]
    [InlineData("/v1/runs/0123456789ab/close", HttpStatusCode.MethodNotAllowed)]
    [InlineData("/v1/elsewhere", HttpStatusCode.NotFound)]
    public async Task Every_error_is_problem_details(string path, HttpStatusCode status) =>
        await OneNode.AssertProblem(await _node.Http.GetAsync(path), status);

    [Fact]
    public async Task Events_come_as_samples_are_released_and_resume_after_the_last_id()
    {
        var id = await _node.StartRun(new { seed = 1 });
        var votes = new Votes(1, 0.5, 0.3, 0.2);
        async Task<IAsyncEnumerable<SseItem<string>>> Listen(string lastId)
        {
            var request = new HttpRequestMessage(HttpMethod.Get, $"/v1/runs/{id}/samples?after=0")
            {
                Headers = { { "Accept", "text/event-stream" }, { "Last-Event-ID", lastId } },
            };
            var response = await _node.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            var events = await response.Content.ReadAsStreamAsync();
            return SseParser.Create(events).EnumerateAsync();
        }

        var listening = await Listen("0");
        await _node.Push(id, votes.Csv(500));
        var first = await listening.Take(20).ToListAsync();
        listening = await Listen(first[^1].EventId!);
        await _node.Push(id, votes.Csv(500));
        await _node.Send(HttpMethod.Post, $"/v1/runs/{id}/close");
        var rest = await listening.ToListAsync();

        Assert.Equal(("end", "input_exhausted"), (rest[^1].EventType, JsonElement.Parse(rest[^1].Data).Text("status")));
        Assert.Equal(
            (await _node.Samples(id)).Select((sample, i) => ($"{i + 1}", sample.Item)),
            first.Concat(rest.SkipLast(1)).Select(sent => (sent.EventId!, JsonElement.Parse(sent.Data).Text("item")!))
        );
    }

    [Fact]
    public async Task Metrics_the_schema_and_the_log_can_be_read_by_programs()
    {
        var id = await _node.StartRun(new { source = "sim:complete,items=4", count = 70 });
        var run = await _node.Ended(id);

        async Task<bool> ShowsAllSamples()
        {
            var page = await _node.Http.GetStringAsync("/metrics");
            return page.Contains($"run=\"{id}\"}} 70\n", StringComparison.Ordinal);
        }

        await Wait.Until(ShowsAllSamples, () => "the run's metrics");
        var metrics = (await _node.Http.GetStringAsync("/metrics")).Split('\n');
        string Metric(string name)
        {
            var series = metrics.Where(line => line.StartsWith(name + "{", StringComparison.Ordinal));
            return series.Single(line => line.Contains(id, StringComparison.Ordinal)).Split(' ')[^1];
        }

        Assert.Equal(
            ("70", $"{Votes.Count(run, "read")}", "0"),
            (Metric("dsampler_samples_total"), Metric("dsampler_comparisons_total"), Metric("dsampler_backlog"))
        );
        Assert.Equal(run.Real("cost_per_sample"), JsonElement.Parse(Metric("dsampler_cost_per_sample")).GetDouble(), 9);
        Assert.Contains("# TYPE dsampler_tasks_redone_total counter", metrics);

        var schema = await _node.Get("/openapi/v1.json");
        var pushBodies = schema.At("paths", "/v1/runs/{id}/comparisons", "post", "requestBody", "content");
        Assert.True(pushBodies.TryGetProperty("text/csv", out _));
        var described = schema.At("components", "schemas", "RunBody", "properties");
        Assert.Equal(
            run.EnumerateObject().Select(field => field.Name),
            described.EnumerateObject().Select(field => field.Name)
        );

        var log = _node
            .Log.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line))
            .ToList();
        Assert.Contains(log, line => line.TryGetProperty("Url", out var url) && url.GetString() == _node.Url);
    }
}
