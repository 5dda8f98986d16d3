using System.Net;
using System.Text.Json;
using DistributedSampler.Formats.Layouts;
using DistributedSampler.Node.Tests.Servers;
using static DistributedSampler.Node.Tests.Sampling.GuaranteeTests;

namespace DistributedSampler.Node.Tests.Service;

[Collection(nameof(OneNode))]
public sealed class RunGuaranteeTests(OneNode shared)
{
    private static readonly string[] Cycle = ["rock,scissors", "scissors,paper", "paper,rock"];

    private readonly NodeProcess _node = shared.Node;

    [Fact]
    public async Task An_upload_carries_what_the_command_says_of_the_same_file()
    {
        var votes = CyclicVotes(3000);
        var command = Dsampler.RunWithInput(
            votes,
            "sample",
            "-",
            "--shuffle",
            "--method",
            "cftp",
            "--seed",
            "4",
            "--output",
            "json"
        );

        using var created = await Upload("method=cftp&seed=4", votes);
        var run = await _node.Ended(JsonElement.Parse(await created.Content.ReadAsStringAsync()).Text("id")!);

        Assert.Equal(["cut_off", "model_misfit"], Codes(run));
        Assert.True(JsonElement.DeepEquals(command.Json.At("guarantee"), run.At("guarantee")));
        Assert.Equal(4, run.Whole("seed"));
    }

    [Fact]
    public async Task A_feed_that_completes_among_some_of_its_items_says_so()
    {
        var id = await _node.StartRun(new { count = 1 });

        await _node.Push(id, new Votes(1, 0.5, 0.5).Csv(3000) + "late,item0\nitem1,late\n");

        Assert.Equal(["partial_items"], Codes(await _node.Ended(id)));
    }

    [Fact]
    public async Task A_feed_is_tested_on_the_votes_that_its_draw_did_not_reach_too()
    {
        var id = await _node.StartRun(new { count = 1 });

        await _node.Push(id, CyclicVotes(3000));

        Assert.Equal(["model_misfit"], Codes(await _node.Ended(id)));
    }

    [Fact]
    public async Task A_sorted_batch_is_kept_for_the_leaderboard_and_marks_the_samples()
    {
        var id = await _node.StartRun(new { });

        await _node.Push(
            id,
            "winner,loser\n" + string.Concat(Enumerable.Repeat("a,b\n", 60).Concat(Enumerable.Repeat("b,a\n", 40)))
        );

        Assert.Equal(["sorted_input"], Codes(await _node.RunWhen(id, run => Votes.Count(run, "read") == 100)));
    }

    [Theory]
    [InlineData("keep_order=true", ",a,b\na,0,1\nb,1,0\n", "leave out keep_order")]
    [InlineData("", "us,them,x,y\na,b,1,0\n", "side_columns")]
    [InlineData("items=a,z", "winner,loser\na,b\n", "items names 'z'")]
    [InlineData("count=0", "winner,loser\na,b\n", "count is '0'")]
    public async Task An_upload_is_refused_in_the_words_of_its_own_route(string query, string body, string words)
    {
        using var refused = await Upload(query, body);

        await OneNode.AssertProblem(refused, HttpStatusCode.BadRequest, words);
        Assert.DoesNotContain("--", await refused.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_upload_and_a_push_pass_on_what_the_reader_says()
    {
        const string Ballots = "rank1,rank2,rank3\na,b,c\nd,a,b\nc,d,a\n";

        using var created = await Upload("", Ballots);
        using var pushed = await _node.TryPush(await _node.StartRun(new { }), Ballots);

        var run = JsonElement.Parse(await created.Content.ReadAsStringAsync());
        Assert.Contains(run.Texts("reading"), line => line!.Contains("line 2", StringComparison.Ordinal));
        Assert.Contains("unranked=last", Assert.Single(run.Texts("warnings")), StringComparison.Ordinal);
        Assert.Single(JsonElement.Parse(await pushed.Content.ReadAsStringAsync()).Texts("warnings"));
    }

    /// <summary>Each beats the next nine times in ten.</summary>
    private static string CyclicVotes(int rows)
    {
        var random = new Random(1);
        return Votes.Csv(rows, () =>
        {
            var pair = Cycle[random.Next(Cycle.Length)].Split(',');
            return random.Next(10) == 0 ? (pair[1], pair[0]) : (pair[0], pair[1]);
        });
    }

    private async Task<HttpResponseMessage> Upload(string query, string body)
    {
        using var content = new StringContent(body);
        return await _node.Http.PostAsync($"/v1/uploads?{query}", content);
    }
}
