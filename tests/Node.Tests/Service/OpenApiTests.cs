using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>
/// Every answer of a node from <see cref="NodeProcess.Launch"/> is held to its OpenAPI document. These tests reach the
/// routes and statuses that others may not, and show that the check can fail.
/// </summary>
[Collection(nameof(OneNode))]
public sealed class OpenApiTests(OneNode shared)
{
    private readonly NodeProcess _node = shared.Node;

    [Fact]
    public async Task Every_route_answers_as_described_for_each_kind_of_run_while_it_runs_and_after()
    {
        var contract = await Contract();
        var feed = await _node.StartRun(new { seed = 1 });
        await _node.Push(feed, new Votes(1, 0.5, 0.3, 0.2).Csv(2000));
        await _node.RunWhen(feed, run => run.Number("sample_count") > 0);
        var asking = await _node.StartRun(new { source = "ask", items = HttpJudge.Items(3) });
        var voter = await HttpVoter.OfNewPoll(_node, new { items = HttpJudge.Items(3) });
        await voter.Vote();
        var simulation = await _node.StartRun(new { source = "sim:complete,items=4", count = 5 });
        await _node.Ended(simulation);

        // The first round ends the run, and the second deletes it.
        var kept = contract.Operations.Where(route => route.Method != HttpMethod.Delete);
        var rounds = kept.OrderBy(route => route.Method != HttpMethod.Get)
            .Concat(contract.Operations.OrderBy(route => route.Method == HttpMethod.Delete));
        var seen = new HashSet<int>();
        foreach (var run in (string[])[feed, asking, voter.Poll, simulation, "000000000000"])
        {
            foreach (var route in rounds)
            {
                using var response = await Call(_node, route, run);
                seen.Add((int)response.StatusCode);
            }
        }

        HashSet<int> common = [200, 201, 204, 400, 404, 409];
        Assert.Superset(common, seen);
        Assert.DoesNotContain(500, seen);
    }

    [Fact]
    public async Task Just_the_routes_that_list_401_need_the_token()
    {
        using var folder = new TempFolder();
        var token = folder.Write("token", "0123456789abcdef0123");
        using var node = NodeProcess.Launch(folder["state"], "--token-file", token, "--workers", "0");
        await node.Ready();
        foreach (var route in (await Contract()).Operations)
        {
            using var response = await Call(node, route, "000000000000");
            var isRefused = response.StatusCode == HttpStatusCode.Unauthorized;
            Assert.True(isRefused == route.Answers.AsObject().ContainsKey("401"), route.Template);
        }
    }

    [Fact]
    public async Task Events_CSV_and_a_reused_key_are_described()
    {
        var contract = await Contract();
        var run = await _node.StartRun(new { source = "sim:complete,items=4", count = 5 });
        await _node.Ended(run);
        foreach (var route in (string[])["samples", "estimate"])
        {
            using var table = await _node.Http.GetAsync($"/v1/runs/{run}/{route}?format=csv");
            Assert.Equal("text/csv", table.Content.Headers.ContentType?.MediaType);
        }

        using var follow = new HttpRequestMessage(HttpMethod.Get, $"/v1/runs/{run}/samples?limit=2");
        follow.Headers.Accept.ParseAdd("text/event-stream");
        var events = await (await _node.Http.SendAsync(follow)).Content.ReadAsStringAsync();
        var data = events.Split('\n').Where(line => line.StartsWith("data: ", StringComparison.Ordinal)).ToList();
        Assert.Equal([null, null], data.Select(line => contract.FindBreach("SampleBody", line["data: ".Length..])));

        Task<HttpResponseMessage> Start(int count) =>
            _node.Http.SendAsync(
                new HttpRequestMessage(HttpMethod.Post, "/v1/runs")
                {
                    Content = JsonContent.Create(new { count }),
                    Headers = { { "Idempotency-Key", run } },
                }
            );
        Assert.Equal(HttpStatusCode.Created, (await Start(1)).StatusCode);
        await OneNode.AssertProblem(await Start(2), HttpStatusCode.UnprocessableEntity);
    }

    [Fact]
    public async Task An_answer_that_differs_from_the_document_is_caught()
    {
        var contract = await Contract();
        var path = $"/v1/runs/{await _node.StartRun(new { })}";
        var real = await _node.Http.GetStringAsync(path);
        string? Breach(Action<JsonObject> change, int status = 200, string mediaType = "application/json")
        {
            var body = JsonNode.Parse(real)!.AsObject();
            change(body);
            return contract.FindBreach(HttpMethod.Get, path, (HttpStatusCode)status, mediaType, body.ToJsonString());
        }

        Assert.Null(Breach(_ => { }));
        Assert.NotNull(Breach(_ => { }, status: 418));
        Assert.NotNull(Breach(_ => { }, mediaType: "text/csv"));
        Assert.NotNull(Breach(run => run.Remove("seed")));
        Assert.NotNull(Breach(run => run["status"] = "asleep"));
        Assert.NotNull(Breach(run => run["comparisons"]!["read"] = "7"));
        Assert.NotNull(Breach(run => run["comparisons"]!["misread"] = 7));
    }

    private static Task<HttpResponseMessage> Call(NodeProcess node, ApiContract.Operation route, string run)
    {
        var path = (route with { Template = route.Template.Replace("{id}", run, StringComparison.Ordinal) }).PathWith(
            "0"
        );
        var body = route.Method == HttpMethod.Get ? null : new StringContent("{}");
        return node.Http.SendAsync(new HttpRequestMessage(route.Method, path) { Content = body });
    }

    private async Task<ApiContract> Contract() => new(await _node.Http.GetStringAsync(ApiContract.DocumentPath));
}
