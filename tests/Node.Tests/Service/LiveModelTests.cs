using System.Globalization;
using System.Net;
using System.Text.Json;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>A live run's ties and advantage, against those of the fit command on the same rows.</summary>
[Collection(nameof(OneNode))]
public sealed class LiveModelTests(OneNode shared) : IDisposable
{
    private const string Header = "home,away,winner,neutral\n";
    private const string Packed = "application/vnd.dsampler.batch+json";
    private const string Davidson = "ties=davidson&advantage=true";

    /// <summary>The last item only ever ties.</summary>
    private static readonly string[] Games = [.. Play(1_200), "loner,team0,draw,false\n"];

    private readonly NodeProcess _node = shared.Node;
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task A_feed_and_an_upload_give_what_fit_gives_under_every_model_of_ties()
    {
        var file = Write("games.csv", Header + string.Concat(Games));
        var pushed = await _node.StartRun(new { source = "push" });
        await _node.Push(pushed, Header + string.Concat(Games[..500]), key: "first");
        await _node.Push(pushed, Header + string.Concat(Games[..500]), key: "first");
        var rest = Write("rest.csv", "home,away,winner,elsewhere\n" + string.Concat(Games[500..]));
        Dsampler.Run("runs", "push", pushed, rest, "--neutral-column", "elsewhere", "--server", _node.Url).Expect(0);
        var uploaded = await Upload(file, "count=1");
        await _node.Ended(uploaded);

        foreach (
            var (query, flags) in new[]
            {
                ("ties=drop", "--ties drop"),
                ("ties=half", "--ties half"),
                ("advantage=true", "--advantage"),
                ("ties=rao-kupper&core=true", "--ties rao-kupper --core"),
                (Davidson, "--ties davidson --advantage"),
            }
        )
        {
            var expected = Dsampler.RunLine($"fit --output json {flags}", file).Json;
            AssertSame(expected, await _node.Get($"/v1/runs/{pushed}/estimate?{query}"));
            AssertSame(expected, await _node.Get($"/v1/runs/{uploaded}/estimate?{query}"));
        }
    }

    [Fact]
    public async Task Wins_without_sides_count_as_neutral_and_an_upload_keeps_only_its_chosen_items()
    {
        const string Bare = "winner,loser\nteam0,team1\nteam2,team0\n";
        var games = Write("games.csv", Header + string.Concat(Games));
        var run = await _node.StartRun(new { source = "push" });
        await _node.Push(run, Bare);
        await _node.Push(run, File.ReadAllText(games));
        var chosen = await Upload(games, "items=team0,team1,team2");

        AssertSame(
            Dsampler.RunLine("fit --output json --ties davidson --advantage", Write("bare.csv", Bare), games).Json,
            await _node.Get($"/v1/runs/{run}/estimate?{Davidson}")
        );
        AssertSame(
            Dsampler.RunLine("fit --output json --ties davidson --advantage --items team0,team1,team2", games).Json,
            await _node.Get($"/v1/runs/{chosen}/estimate?{Davidson}")
        );
    }

    [Fact]
    public Task Ties_and_sides_outlive_a_killed_node_in_few_rows_of_SQLite() => AssertOutliveAKill(_folder["state"]);

    [SkippableFact]
    public async Task Ties_and_sides_outlive_a_killed_node_in_few_rows_of_PostgreSQL()
    {
        using var postgres = new PostgresServer();
        await postgres.Start();
        await AssertOutliveAKill(postgres.UrlFor());
    }

    [Fact]
    public async Task An_estimate_during_pushes_is_of_one_moment()
    {
        // Every batch is the same, so any whole number of them gives the same advantage.
        var batch = Header + string.Concat(Games[..200]);
        var run = await _node.StartRun(new { source = "push" });
        async Task<double> Advantage() =>
            (await _node.Get($"/v1/runs/{run}/estimate?{Davidson}")).Each("terms").First().Real("estimate");
        await _node.Push(run, batch);
        var expected = await Advantage();

        var pushing = Parallel.ForAsync(0, 200, async (_, _) => await _node.Push(run, batch));
        do Assert.Equal(expected, await Advantage(), 1e-7);
        while (!pushing.IsCompleted);
        await pushing;
    }

    [Fact]
    public async Task A_run_of_format_1_says_what_it_lacks()
    {
        var fixture = Path.Combine(Needs.RepositoryRoot, "tests", "Node.Tests", "Fixtures", "1-sqlite");
        File.Copy(Path.Combine(fixture, Database.FileName), _folder[Database.FileName]);
        using var node = NodeProcess.Launch(_folder.Path, "--workers", "1");
        await node.Ready();
        var run = (await node.Get("/v1/runs")).GetProperty("runs")[0].Text("id");

        Assert.NotEqual(0, (await node.Get($"/v1/runs/{run}/estimate")).LengthOf("items"));
        using var refused = await node.Http.GetAsync($"/v1/runs/{run}/estimate?ties=davidson");
        await OneNode.AssertProblem(refused, HttpStatusCode.Conflict, "earlier release", "Leave out ties=davidson");
    }

    [Theory]
    [InlineData("winner,loser\na,b\nb,a\n", "ties=davidson", "have no ties")]
    [InlineData("winner,loser\na,b\nb,a\n", "advantage=true", "No comparison fitted has a side")]
    [InlineData("ranking\na>b>c\nc>b>a\n", "ties=davidson", "Use ties=half")]
    public async Task A_model_that_the_feed_cannot_give_is_refused_with_its_cause(
        string body,
        string query,
        string cause
    )
    {
        var run = await _node.StartRun(new { source = "push" });
        await _node.Push(run, body);

        using var refused = await _node.Http.GetAsync($"/v1/runs/{run}/estimate?{query}");

        await OneNode.AssertProblem(refused, HttpStatusCode.BadRequest, cause);
    }

    [Theory]
    [InlineData("\"sides\": [1, 1]", "sides need")]
    [InlineData("\"sides\": [2]", "sides need")]
    [InlineData("\"ties\": [[\"a\", \"b\"]]", "more ties than it has skipped")]
    [InlineData("\"skipped\": 1, \"ties\": [[\"a\", \" a\"]]", "two different names")]
    [InlineData("\"skipped\": 1, \"neutral_ties\": [[\"a\", \"\"]]", "name is empty")]
    public async Task A_packed_batch_with_bad_sides_or_ties_is_refused(string fields, string cause)
    {
        var run = await _node.StartRun(new { source = "push" });

        using var refused = await _node.TryPush(
            run,
            $$"""{"items": ["a", "b"], "rows": [[0, 1]], {{fields}}}""",
            mediaType: Packed
        );

        await OneNode.AssertProblem(refused, HttpStatusCode.BadRequest, cause);
    }

    public void Dispose() => _folder.Dispose();

    private static IEnumerable<string> Play(int games)
    {
        var random = new Random(1);
        for (var game = 0; game < games; game++)
        {
            var home = random.Next(5);
            var away = (home + 1 + random.Next(4)) % 5;
            var winner = new[] { "home", "home", "away", "draw" }[random.Next(4)];
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"team{home},team{away},{winner},{random.Next(4) == 0}\n"
            );
        }
    }

    private static void AssertSame(JsonElement expected, JsonElement actual)
    {
        foreach (var (list, name, value) in new[] { ("items", "item", "log_strength"), ("terms", "term", "estimate") })
        {
            Assert.Equal(
                expected.Each(list).Select(row => row.Text(name)),
                actual.Each(list).Select(row => row.Text(name))
            );
            foreach (var (wanted, found) in expected.Each(list).Zip(actual.Each(list)))
            {
                Assert.Equal(wanted.Real(value), found.Real(value), 1e-7);
                Assert.Equal(wanted.Real("se"), found.Real("se"), 1e-7);
            }
        }
    }

    private async Task AssertOutliveAKill(string state)
    {
        string run;
        using (var first = NodeProcess.Launch(state, "--workers", "1"))
        {
            await first.Ready();
            run = await first.StartRun(new { source = "push" });
            foreach (var batch in Games[..1_000].Chunk(3))
                await first.Push(run, Header + string.Concat(batch));
            first.Kill();
        }

        using var second = NodeProcess.Launch(state, "--workers", "1");
        await second.Ready();
        await second.Push(run, Header + string.Concat(Games[1_000..]), key: "rest");

        var file = Write("games.csv", Header + string.Concat(Games));
        var expected = Dsampler.RunLine("fit --output json --ties davidson --advantage", file).Json;
        AssertSame(expected, await second.Get($"/v1/runs/{run}/estimate?{Davidson}"));
        const string CountRows = "SELECT count(*) FROM side_counts";
        using var database = Database.At(state);
        Assert.InRange(database.Read(connection => connection.ExecuteScalar<long>(CountRows)), 64, 96);
    }

    private async Task<string> Upload(string file, string query)
    {
        using var body = new ByteArrayContent(File.ReadAllBytes(file));
        using var response = await _node.Http.PostAsync($"/v1/uploads?{query}", body);
        return JsonElement.Parse(await response.Content.ReadAsStringAsync()).Text("id")!;
    }

    private string Write(string name, string text)
    {
        File.WriteAllText(_folder[name], text);
        return _folder[name];
    }
}
