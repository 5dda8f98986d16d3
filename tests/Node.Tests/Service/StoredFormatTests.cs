using System.Text.Json;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>
/// Opens the stores that releases left, which are in Fixtures. When one of these fails, mend the code and leave the
/// fixture alone.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string[] KeptFields =
    [
        "name",
        "method",
        "seed",
        "count",
        "budget",
        "status",
        "sample_count",
        "attempts",
        "cut_attempts",
        "comparisons",
        "created_at",
    ];

    private readonly TempFolder _folder = new();

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, Schema.Version)];

    [Theory]
    [MemberData(nameof(Formats))]
    public Task A_SQLite_store_opens_whole_and_its_runs_go_on(int format)
    {
        var fixture = Fixture($"{format}-sqlite");
        File.Copy(Path.Combine(fixture, Database.FileName), _folder[Database.FileName]);
        return AssertOpensAndGoesOn(format, fixture, _folder.Path);
    }

    [SkippableTheory]
    [MemberData(nameof(Formats))]
    public async Task A_PostgreSQL_store_opens_whole_and_its_runs_go_on(int format)
    {
        var fixture = Fixture($"{format}-postgres");
        using var postgres = new PostgresServer();
        await postgres.Start();
        await postgres.Execute(File.ReadAllText(Path.Combine(fixture, "store.sql")));
        await AssertOpensAndGoesOn(format, fixture, postgres.UrlFor());
    }

    public void Dispose() => _folder.Dispose();

    private static string Fixture(string name) =>
        Path.Combine(Needs.RepositoryRoot, "tests", "Node.Tests", "Fixtures", name);

    private static async Task AssertOpensAndGoesOn(int format, string fixture, string state)
    {
        var expected = JsonElement.Parse(File.ReadAllText(Path.Combine(fixture, "expected.json")));
        var resumed = Dsampler
            .Run("sample", Path.Combine(fixture, "input.csv"), "--method", "cftp", "--state", state)
            .Expect(0);
        Assert.Contains("Resuming", resumed.Stderr, StringComparison.Ordinal);
        Assert.Equal(expected.Texts("printed"), resumed.Lines.Take(20));
        if (format >= 2)
        {
            // This judge fails if it is asked anything.
            var items = Path.Combine(fixture, "items.txt");
            var asked = Dsampler
                .Run("ask", items, "--judge", "false", "--count", "5", "--distinct", "--state", state)
                .Expect(0);
            Assert.Equal(expected.Texts("asked"), asked.Lines);
        }

        using var node = NodeProcess.Launch(state);
        await node.Ready();
        if (format >= 2)
        {
            await AssertKeepsSides(node, expected.At("sided"));
            await AssertKeepsHistory(node, expected.At("history"));
            await AssertPollGoesOn(node, expected.At("poll"));
        }

        foreach (var said in expected.Each("runs"))
        {
            var run = said.GetProperty("run");
            var id = run.Text("id")!;
            var samples = said.Each("samples")
                .Select(sample => (sample[0].GetString()!, sample[1].GetInt32()))
                .ToList();
            var now = await node.Get($"/v1/runs/{id}");
            foreach (var field in KeptFields)
            {
                var value = now.GetProperty(field);
                Assert.True(JsonElement.DeepEquals(run.GetProperty(field), value), $"{field} of {run} is now {value}.");
            }

            Assert.NotEmpty(samples);
            Assert.Equal(samples, await node.Samples(id));
            var estimate = await node.Get($"/v1/runs/{id}/estimate");
            var storedWins = said.GetProperty("wins")
                .EnumerateObject()
                .Select(item => (item.Name, item.Value.GetDouble()));
            var winsNow = estimate.Each("items").Select(item => (item.Text("item")!, item.Real("wins")));
            Assert.Equal(storedWins.Order(), winsNow.Order());
            if (run.Text("source") == "ask")
                await AssertAskingGoesOn(node, run, expected);
            else if (run.Text("source") == "poll")
                await node.VerifiedTranscript(id);
            else if (run.Text("status") == "running")
                await AssertFeedGoesOn(node, id, expected.GetProperty("batch"), Votes.Count(run, "read"), samples);
        }

        await AssertTakesAskingRun(node, state, format);
    }

    private static async Task AssertKeepsSides(NodeProcess node, JsonElement sided)
    {
        var terms = (await node.Get(sided.Text("route")!)).Each("terms").ToList();
        Assert.Equal(2, terms.Count);
        foreach (var (before, now) in sided.Each("terms").Zip(terms))
            Assert.Equal(before.Real("estimate"), now.Real("estimate"), tolerance: 1e-4);
    }

    private static async Task AssertKeepsHistory(NodeProcess node, JsonElement history)
    {
        var stored = history.At("body");
        var now = await node.Get(history.Text("route")!);
        Assert.True(stored.Each("points").Count() > 1);
        Assert.True(JsonElement.DeepEquals(stored, now), $"The history {stored} is now {now}.");
    }

    /// <summary>The fixture has an open poll, whose second voter is half-way.</summary>
    private static async Task AssertPollGoesOn(NodeProcess node, JsonElement poll)
    {
        var voter = new HttpVoter(node, poll.Text("id")!, poll.Text("vote_token")!, "voter 1");
        using var picture = await voter.Try(HttpMethod.Get, $"/v1/polls/{voter.Poll}/pictures/0");
        Assert.Equal(poll.Text("picture"), Convert.ToBase64String(await picture.Content.ReadAsByteArrayAsync()));
        Assert.Equal(poll.Text("seed_hash"), (await voter.Ballot()).Text("seed_hash"));
        var unanswered = await voter.Ask();
        Assert.True(JsonElement.DeepEquals(poll.At("unanswered"), unanswered), $"The voter now has {unanswered}.");

        var crowd = voter.Crowd(30);
        foreach (var next in crowd)
            await next.Vote();
        var closed = await voter.Close();
        await HttpVoter.Finish(crowd);

        Assert.Equal(30 * closed.At("poll").Whole("questions_per_voter"), closed.At("poll").Whole("votes"));
        Assert.Equal(3, (await node.VerifiedTranscript(voter.Poll)).Samples.Count);
    }

    /// <summary>The fixture has an asking run that has ended, and its twin, which has questions out.</summary>
    private static async Task AssertAskingGoesOn(NodeProcess node, JsonElement run, JsonElement expected)
    {
        var id = run.Text("id")!;
        if (run.Text("status") == "running")
        {
            var questions = expected.Each("questions").ToList();
            var receipt = await node.Answer(id, questions.Select(HttpJudge.AnswerTo));
            Assert.Equal((questions.Count, 0), (receipt.Whole("accepted"), receipt.Whole("late")));

            var next = Assert.Single(await node.Borrow(id, 1));
            Assert.Equal($"The text of {next.Text("first")}", next.Text("first_text"));
            await node.Answer(id, HttpJudge.AnswerTo(next));
            await node.JudgeToTheEnd(id);
        }

        var ended = expected.Each("runs").First(said => said.At("run").Text("source") == "ask");
        var samples = ended.Each("samples").Select(sample => sample[0].GetString());
        Assert.Equal(samples, (await node.VerifiedTranscript(id)).Samples);
    }

    /// <summary>
    /// Until then the store keeps its format, and a node that reads only its tables never sees the run.
    /// </summary>
    private static async Task AssertTakesAskingRun(NodeProcess node, string state, int format)
    {
        using var database = Database.At(state);
        long Number(string query) => database.Read(connection => connection.ExecuteScalar<long>(query));
        const string Version = "SELECT version FROM store_version";
        Assert.Equal(format, Number(Version));

        var run = await node.StartRun(
            new
            {
                source = "ask",
                items = HttpJudge.Items(4),
                seed = 1,
            }
        );
        await node.JudgeToTheEnd(run);

        Assert.Equal(HttpJudge.Expected(new AskSettings(4, 1)), (await node.VerifiedTranscript(run)).Samples);
        Assert.Equal(Math.Max(2, format), Number(Version));

        // Such a node would sample a new feed by older rules.
        var feed = await node.StartRun(new { source = "push" });
        Assert.Equal(0, Number($"SELECT count(*) FROM runs WHERE id IN ('{run}', '{feed}')"));

        using var deleted = await node.Http.DeleteAsync($"/v1/runs/{run}");
        Assert.True(deleted.IsSuccessStatusCode);
        foreach (var table in Schema.TablesByRun)
            Assert.Equal(0, Number($"SELECT count(*) FROM {table} WHERE run = '{run}'"));
    }

    private static async Task AssertFeedGoesOn(
        NodeProcess node,
        string id,
        JsonElement batch,
        long read,
        List<(string, int)> samples
    )
    {
        await node.Push(id, batch.GetRawText(), key: "first");
        for (var more = 0; more < 10; more++)
            await node.Push(id, batch.GetRawText());
        await node.Send(HttpMethod.Post, $"/v1/runs/{id}/close");

        Votes.AssertAccountsAddUp(await node.Ended(id), read + (10 * batch.GetArrayLength()));
        var all = await node.Samples(id);
        Assert.Equal(samples, all.Take(samples.Count));
        Assert.True(all.Count > samples.Count);
    }
}
