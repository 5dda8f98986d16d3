using System.Net;
using System.Text.Json;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.Node.Tests.Service;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Storage;

/// <summary>Runs of each kind with one row overwritten, beside one that is whole.</summary>
public sealed class DamageTests : IDisposable
{
    private static readonly byte[] Garbage = [0xFF, 0xFF, 0xFF, 0x07, 0x80];

    private static readonly Damage[] Damages =
    [
        new(Kind.Feed, "runs", "spec", "id"),
        new(Kind.Simulation, "runs", "feed", "id"),
        new(Kind.Simulation, "runs", "progress", "id"),
        new(Kind.Upload, "runs", "outbox", "id"),
        new(Kind.Asking, "runs", "spec", "id"),
        new(Kind.Feed, "items", "names", "run"),
        new(Kind.Upload, "comparisons", "block", "run"),
        new(Kind.Simulation, "journal", "message", "substr(persistence_id, 5)"),
        new(Kind.Feed, "journal", "message", "substr(persistence_id, 5)"),
        new(Kind.Asking, "asking_log", "entries", "run"),
        new(Kind.Poll, "asking_log", "entries", "run"),
        new(Kind.Poll, "runs", "progress", "id"),
    ];

    private readonly TempFolder _folder = new();

    private enum Kind
    {
        Feed,
        Simulation,
        Upload,
        Asking,
        Poll,
    }

    [Fact]
    public Task In_SQLite_each_can_be_listed_cancelled_and_deleted() => AssertWayOut(_folder.Path);

    [SkippableFact]
    public async Task In_PostgreSQL_each_can_be_listed_cancelled_and_deleted()
    {
        using var postgres = new PostgresServer();
        await postgres.Start();
        await AssertWayOut(postgres.UrlFor());
    }

    [Fact]
    public void A_run_can_be_shown_whichever_byte_of_its_row_is_changed()
    {
        using var database = Database.At(_folder.Path);
        Schema.Ensure(database);
        var store = new SqlStore(database);
        var spec = new RunSpec("run", new RunSettings(Method.Paper, 1) { Count = 9 }, InputKind.Feed, ["nats:A"], 3);
        store.Create(spec, new RunInput(100, 2, 3, Closed: false), ["a", "b", "c"]);
        var progress = new RunProgress
        {
            Status = RunStatus.Completed,
            SampleCount = 9,
            Sampling = 70,
            EpochItems = 3,
            PredictedCost = 1.5,
        };
        store.Release(store.Claim("run", "node").Term, new Release(progress, [], []));

        var whole = store.Find("run")!;
        var shown = new List<RunBody>();
        (string, IWireMessage)[] parts = [("spec", whole.Spec), ("feed", whole.Feed), ("progress", whole.Progress)];
        database.Write(connection =>
        {
            foreach (var (column, part) in parts)
            {
                foreach (var value in Changed(Wire.Encode(part)))
                {
                    connection.Execute($"UPDATE runs SET {column} = @value", new { value });
                    shown.Add(RunListing.BodyOf(RunRows.ListServed(connection, 0, 10).Single()));
                }
            }
        });

        Assert.All(shown, run =>
            Assert.Contains(
                "\"id\":\"run\"",
                JsonSerializer.Serialize(run, Application.Json.Options),
                StringComparison.Ordinal
            )
        );
        Assert.Contains(shown, run => run is { Paused: not null, Guarantee: null });
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>It ends with the bytes as they were.</summary>
    private static IEnumerable<object> Changed(byte[] bytes)
    {
        yield return "text";
        yield return 7;
        for (var at = 0; at < bytes.Length; at++)
        {
            yield return bytes[..at];
            foreach (var value in (byte[])[0x00, 0x04, 0x7F, 0xFF])
                yield return (byte[])[.. bytes[..at], value, .. bytes[(at + 1)..]];
        }

        yield return bytes;
    }

    private static async Task AssertWayOut(string state)
    {
        // With no workers, every run is still running when the node is killed, and none has a snapshot.
        var runs = new List<string>();
        string whole;
        using (var first = NodeProcess.Launch(state, "--workers", "0"))
        {
            await first.Ready();
            whole = await Start(first, Kind.Feed);
            foreach (var damage in Damages)
                runs.Add(await Start(first, damage.Kind));
        }

        using var database = Database.At(state);
        foreach (var (damage, id) in Damages.Zip(runs))
        {
            var tables = damage.Table == "runs" ? RunRows.Tables : [damage.Table];
            var updates = tables.Select(table =>
                $"UPDATE {table} SET {damage.Column} = @Garbage WHERE {damage.RunId} = @id"
            );
            Assert.NotEqual(
                0,
                database.Write(connection => connection.Execute(string.Join(';', updates), new { Garbage, id }))
            );
        }

        using var node = NodeProcess.Launch(state, "--workers", "1");
        await node.Ready();
        var listed = (await node.Get("/v1/runs")).Each("runs").Select(run => run.Text("id"));
        Assert.Equal(runs.Append(whole).Order(), listed.Order());
        await OneNode.AssertProblem(
            await node.Http.GetAsync($"/v1/runs/{runs[0]}/samples"),
            HttpStatusCode.InternalServerError,
            "damaged",
            "cancel the run and delete it"
        );

        await Task.WhenAll(Damages.Zip(runs, (damage, run) => AssertCancelledAndDeleted(node, run, damage)));
        Assert.Equal(whole, (await node.Get("/v1/runs")).Each("runs").Single().Text("id"));
        await node.RunWhen(whole, run => run.Number("sample_count") > 0);
        foreach (var table in Schema.TablesByRun)
        {
            var count = $"SELECT count(*) FROM {table} WHERE run <> @whole";
            Assert.Equal(0, database.Read(connection => connection.ExecuteScalar<long>(count, new { whole })));
        }
    }

    private static async Task AssertCancelledAndDeleted(NodeProcess node, string run, Damage damage)
    {
        var cause = $"table {damage.Table}";
        var paused = await node.RunWhen(run, status => status.Flag("damaged"));
        Assert.Contains(cause, paused.Text("paused"), StringComparison.Ordinal);

        Assert.Equal("cancelled", (await node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel")).Text("status"));
        Assert.Equal(HttpStatusCode.NoContent, (await node.Http.DeleteAsync($"/v1/runs/{run}")).StatusCode);
        await OneNode.AssertProblem(await node.Http.GetAsync($"/v1/runs/{run}"), HttpStatusCode.NotFound);
    }

    private static async Task<string> Start(NodeProcess node, Kind kind)
    {
        var votes = new Votes(1, 0.5, 0.3, 0.2).Csv(2000);
        if (kind == Kind.Poll)
        {
            var voter = await HttpVoter.OfNewPoll(node, new { items = HttpJudge.Items(4) });
            await voter.Vote();
            return voter.Poll;
        }

        if (kind == Kind.Asking)
        {
            var asking = await node.StartRun(new { source = "ask", items = HttpJudge.Items(4) });
            await node.Borrow(asking, 1);
            return asking;
        }

        var run = kind switch
        {
            Kind.Upload => await node.Upload(votes),
            Kind.Simulation => await node.StartRun(new { source = "sim:complete,items=4" }),
            _ => await node.StartRun(new { seed = 1 }),
        };
        if (kind == Kind.Feed)
            await node.Push(run, votes);
        await node.RunWhen(run, status => status.Number("block_size") > 0);
        return run;
    }

    /// <param name="Kind">The kind of run.</param>
    /// <param name="Table">Where its rows are overwritten.</param>
    /// <param name="Column">The blob in them.</param>
    /// <param name="RunId">The SQL that gives a row's run.</param>
    private sealed record Damage(Kind Kind, string Table, string Column, string RunId);
}
