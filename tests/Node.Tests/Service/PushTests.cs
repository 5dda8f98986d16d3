using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;

namespace DistributedSampler.Node.Tests.Service;

[Collection(nameof(OneNode))]
public sealed class PushTests(OneNode shared)
{
    private const string Packed = "application/vnd.dsampler.batch+json";

    private readonly NodeProcess _node = shared.Node;

    [Theory]
    [InlineData("text/csv", "winner,loser\na,b\nb,c\n", 2, 0)]
    [InlineData("text/csv", "model_a,model_b,winner\na,b,model_b\na,b,tie\n", 1, 1)]
    [InlineData("text/csv", "winner,loser\n", 0, 0)]
    [InlineData("text/csv", "id,item,rank\n1,a,1\n1,b,2\n1,c,3\n", 2, 0)]
    [InlineData("application/json", """{"winner": "a", "loser": "b"}""", 1, 0)]
    [InlineData("application/json", """[{"winner": "a", "loser": "b"}, {"winner": "c", "loser": "b"}]""", 2, 0)]
    [InlineData("application/json", "[]", 0, 0)]
    [InlineData(
        "application/x-ndjson",
        "{\"winner\": \"a\", \"loser\": \"b\"}\n{\"winner\": \"c\", \"loser\": \"b\"}\n",
        2,
        0
    )]
    [InlineData(
        Packed,
        """{"items": ["a", "b", "c"], "rows": [[0, 1], [2, 0, 1], [1, 2, 0]], "rankings": [2], "skipped": 3}""",
        4,
        3
    )]
    public async Task A_batch_is_counted_by_the_time_it_is_acknowledged(
        string mediaType,
        string body,
        int accepted,
        int skipped
    )
    {
        var id = await _node.StartRun(new { source = "push" });

        using var response = await _node.TryPush(id, body, mediaType: mediaType);
        var receipt = await response.Content.ReadAsStringAsync();

        Assert.Equal($$"""{"accepted":{{accepted}},"skipped":{{skipped}},"replayed":false}""", receipt);
        Votes.AssertAccountsAddUp(await _node.Get($"/v1/runs/{id}"), accepted + skipped);
        var estimate = await _node.Get($"/v1/runs/{id}/estimate");
        Assert.Equal(accepted, estimate.Each("items").Sum(item => item.Whole("wins")));
    }

    [Fact]
    public async Task A_batch_that_the_older_command_sent_without_its_sides_is_not_added_again()
    {
        const string Plain = """{"items":["a","b"],"rows":[[0,1]],"rankings":[],"skipped":1""";
        var id = await _node.StartRun(new { source = "push" });
        async Task<HttpStatusCode> Push(string key, string rest)
        {
            using var response = await _node.TryPush(id, Plain + rest, key: key, mediaType: Packed);
            return response.StatusCode;
        }

        Assert.Equal(HttpStatusCode.OK, await Push("older", "}"));
        Assert.Equal(HttpStatusCode.OK, await Push("older", ""","sides":[1],"ties":[["a","b"]]}"""));
        Assert.Equal(HttpStatusCode.OK, await Push("newer", ""","sides":[1]}"""));
        Assert.Equal(HttpStatusCode.UnprocessableEntity, await Push("newer", ""","sides":[-1]}"""));
        Votes.AssertAccountsAddUp(await _node.Get($"/v1/runs/{id}"), 4);
    }

    [Theory]
    [InlineData("text/csv", "left,right,winner\na,b,left\na,b,nobody\n", "line 3", "nobody")]
    [InlineData("text/csv", "winner,loser,count\na,b,1\na,b,7\n", "line 3", "/v1/uploads")]
    [InlineData("application/x-ndjson", "{\"winner\": \"a\", \"loser\": \"b\"}\n{\"winner\": \"a\", \n", "line")]
    [InlineData(Packed, """{"items": ["a", "b"], "rows": [[0, 1], [0, 2]]}""", "Row 2")]
    [InlineData(Packed, """{"items": ["a", "b"], "rows": [[1, 1]]}""", "Row 1")]
    public async Task A_bad_batch_is_refused_whole_with_its_line(string mediaType, string body, params string[] texts)
    {
        var id = await _node.StartRun(new { source = "push" });

        using var response = await _node.TryPush(id, body, mediaType: mediaType);

        await OneNode.AssertProblem(response, HttpStatusCode.BadRequest, texts);

        var run = await _node.Get($"/v1/runs/{id}");
        Assert.Equal((0, 0), (Votes.Count(run, "read"), run.Whole("item_count")));
    }

    [Fact]
    public async Task A_body_past_the_limit_is_refused_before_it_is_sent()
    {
        var id = await _node.StartRun(new { source = "push" });
        var request = new HttpRequestMessage(HttpMethod.Post, $"/v1/runs/{id}/comparisons")
        {
            Content = new ByteArrayContent(new byte[17 << 20]),
            Headers = { ExpectContinue = true },
        };
        var handler = new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Wait.Patience };
        using var patient = new HttpClient(handler) { BaseAddress = _node.Http.BaseAddress };

        await OneNode.AssertProblem(await patient.SendAsync(request), HttpStatusCode.RequestEntityTooLarge, "16 MiB");
    }

    [Fact]
    public async Task Retries_under_one_key_count_once_even_when_they_race_or_the_run_has_ended()
    {
        const string Batch = "winner,loser\na,b\nb,a\n";
        var id = await _node.StartRun(new { source = "push" });
        async Task<bool> Replayed()
        {
            using var response = await _node.TryPush(id, Batch, "k");
            var receipt = await response.Content.ReadFromJsonAsync<JsonElement>();
            return receipt.Flag("replayed");
        }

        Assert.Single(await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Replayed())), replayed => !replayed);
        using var changed = await _node.TryPush(id, Batch + "a,b\n", "k");
        await OneNode.AssertProblem(changed, HttpStatusCode.UnprocessableEntity, "different body");
        await _node.Send(HttpMethod.Post, $"/v1/runs/{id}/close");

        Votes.AssertAccountsAddUp(await _node.Ended(id), 2);
        Assert.True(await Replayed());
        await OneNode.AssertProblem(await _node.TryPush(id, Batch, "new"), HttpStatusCode.Conflict, "closed");
    }

    [Fact]
    public async Task Single_votes_are_each_sampled_without_waiting_for_a_block_to_fill()
    {
        var votes = new Votes(2, 0.5, 0.5);
        var id = await _node.StartRun(new { items = (string[])["item0", "item1"], method = "direct" });

        for (var sent = 1; sent <= 5; sent++)
        {
            await _node.Push(id, votes.Csv(1));

            // Between two items, every comparison is a sample.
            await _node.RunWhen(id, run => run.Whole("sample_count") == sent);
        }
    }

    [Fact]
    public async Task A_new_item_enters_the_estimate_at_once_and_the_sampling_at_a_later_epoch()
    {
        var votes = new Votes(3, 0.4, 0.3, 0.2, 0.1);
        var id = await _node.StartRun(new { seed = 3 });
        await _node.Push(id, votes.Csv(2000, 0, 1, 2));
        var settled = await _node.RunWhen(id, run => run.Whole("backlog") == 0);
        var before = settled.Whole("epoch");

        await _node.Push(id, votes.Csv(1, 0, 3));
        votes.AssertCountedOnceIn(await _node.Get($"/v1/runs/{id}/estimate"));
        await _node.Push(id, votes.Csv(100_000));
        await _node.Send(HttpMethod.Post, $"/v1/runs/{id}/close");
        await _node.Ended(id);

        var sets = new Dictionary<int, string[]>();
        var samples = await _node.Samples(id);
        foreach (var epoch in samples.Select(sample => sample.Epoch).Distinct())
            sets[epoch] = await ItemsOf($"/v1/runs/{id}/epochs/{epoch}");
        Assert.All(samples, sample => Assert.Contains(sample.Item, sets[sample.Epoch]));
        Assert.All(sets.Where(set => set.Key <= before), set => Assert.DoesNotContain("item3", set.Value));
        var amongAllFour = samples.Where(sample => sets[sample.Epoch].Length == 4);
        votes.AssertFollowedBy(amongAllFour.Select(sample => sample.Item), atLeast: 3000);
        using var future = await _node.Http.GetAsync($"/v1/runs/{id}/epochs/999");
        await OneNode.AssertProblem(future, HttpStatusCode.NotFound, "has not begun");
    }

    [Fact]
    public async Task An_item_that_stops_appearing_is_waited_for_until_it_is_retired()
    {
        var votes = new Votes(4, 0.4, 0.3, 0.2, 0.1);
        var id = await _node.StartRun(new { seed = 4 });
        await _node.Push(id, votes.Csv(2000));
        await _node.Push(id, votes.Csv(2000, 0, 1, 2));
        var stuck = await _node.RunWhen(id, run => run.Whole("backlog") == 0 && run.LengthOf("waiting_for") > 0);
        Assert.Equal("""["item3"]""", stuck.GetProperty("waiting_for").GetRawText());

        var retired = await _node.Send(HttpMethod.Put, $"/v1/runs/{id}/items", new { items = votes.Items[..3] });
        await _node.Push(id, votes.Csv(2000, 0, 1, 2));
        var moving = await _node.RunWhen(id, run => run.Whole("backlog") == 0);

        Assert.Equal(1, retired.Whole("cut_attempts"));
        Assert.True(moving.Whole("sample_count") > stuck.Whole("sample_count") + 100);
        Assert.Equal(0, moving.LengthOf("waiting_for"));
        Assert.Equal(votes.Items[..3], (await ItemsOf($"/v1/runs/{id}/items")).Order());
    }

    [Fact]
    public async Task Feeds_that_each_hold_a_part_of_the_graph_give_samples_once_they_connect()
    {
        var votes = new Votes(5, 0.4, 0.3, 0.2, 0.1);
        var id = await _node.StartRun(new { items = votes.Items, seed = 5 });
        await _node.Push(id, votes.Csv(100, 0, 1, 2));
        var apart = await _node.RunWhen(id, run => run.Whole("backlog") == 0);
        Assert.Equal(
            ("""["item3"]""", 0),
            (apart.GetProperty("waiting_for").GetRawText(), apart.Whole("sample_count"))
        );

        // The batches alternate, as two services that push at once would have them.
        for (var round = 0; round < 700; round++)
            await _node.Push(id, round % 2 == 0 ? votes.Csv(12, 0, 1, 2) : votes.Csv(4, 2, 3));
        await _node.Send(HttpMethod.Post, $"/v1/runs/{id}/close");
        await _node.Ended(id);

        votes.AssertFollowedBy((await _node.Samples(id)).Select(sample => sample.Item), atLeast: 100);
    }

    private async Task<string[]> ItemsOf(string path) => (await _node.Get(path)).Texts("items");
}
