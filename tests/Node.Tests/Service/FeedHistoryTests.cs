using System.Net;
using System.Text.Json;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

public sealed class FeedHistoryTests : IDisposable
{
    private readonly TempFolder _state = new();

    public void Dispose() => _state.Dispose();

    [Fact]
    public async Task The_standings_and_the_last_vote_outlive_a_crash_and_go_with_the_run()
    {
        using var node = NodeProcess.Launch(_state.Path, "--workers", "1");
        await node.Ready();
        var votes = new Votes(seed: 1, 4, 2, 1);
        var run = await node.StartRun(new { items = votes.Items });
        await node.Push(run, votes.Csv(300));
        var first = await node.HistoryAt(run, 300);

        // The recorder is resting, so the node dies before it has stored this point.
        await node.Push(run, votes.Csv(200));
        var lastVote = (await node.Get($"/v1/runs/{run}")).At("flow").Text("last_vote_at");
        node.Kill();
        node.Start();
        var history = await node.HistoryAt(run, 500);

        Assert.Equal([300, 500], history.Each("points").Select(point => point.Number("votes")));
        Assert.Equal(lastVote, history.At("points")[1].Text("at"));
        Assert.Equal(lastVote, (await node.Get($"/v1/runs/{run}")).At("flow").Text("last_vote_at"));
        Assert.Equal(ChancesIn(first)[0], ChancesIn(history)[0]);
        var estimate = (await node.Get($"/v1/runs/{run}/estimate")).At("items")[0];
        Assert.Equal(estimate.Real("probability"), ChancesIn(history)[1], 1e-5);
        Assert.Equal(votes.Items, history.Texts("items"));

        await node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel");
        await node.Http.DeleteAsync($"/v1/runs/{run}");
        using var database = Database.At(_state.Path);
        Assert.Empty(HistoryRows.Read(database, run));

        var simulation = await node.StartRun(new { source = "sim:complete,items=3", count = 1 });
        using var refused = await node.Http.GetAsync($"/v1/runs/{simulation}/history");
        await OneNode.AssertProblem(refused, HttpStatusCode.Conflict, "Only a feed");
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_history_stays_bounded_and_even_and_a_replaced_owner_cannot_add_to_it(bool onPostgres)
    {
        using var postgres = onPostgres ? new PostgresServer() : null;
        await (postgres?.Start() ?? Task.CompletedTask);
        using var database = Database.At(postgres?.UrlFor() ?? _state.Path);
        Schema.Ensure(database);
        var store = new SqlStore(database);
        var spec = new RunSpec("feed", new RunSettings(Method.Cftp, 1), InputKind.Feed, [RunSpec.Pushed], 0);
        store.Create(spec, new RunInput(0, 0, 0, Closed: false), []);
        var term = store.Claim(spec.Id, "first").Term;
        static StandingsPoint At(long minute) => new(DateTimeOffset.UnixEpoch.AddMinutes(minute), minute, [0], [1]);

        for (var minute = 1; minute <= 400; minute++)
            HistoryRows.Add(database, term, At(minute));
        store.Claim(spec.Id, "second");

        Assert.Throws<StoreException>(() => HistoryRows.Add(database, term, At(401)));
        var kept = HistoryRows.Read(database, spec.Id).ConvertAll(point => point.Votes);
        Assert.Equal((HistoryRows.MostPoints, 1, 400), (kept.Count, kept[0], kept[^1]));
        Assert.InRange(kept.Zip(kept.Skip(1), (before, after) => after - before).Max(), 4, 7);
    }

    private static double[] ChancesIn(JsonElement history) =>
        [.. history.At("series")[0].Each("probabilities").Select(chance => chance.GetDouble())];
}
