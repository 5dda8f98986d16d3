using System.Net;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Node.Tests.Servers;

namespace DistributedSampler.Node.Tests.Storage;

/// <summary>A node whose disk is full to the last block, and stays so while runs are cancelled and deleted.</summary>
public sealed class FullDiskTests
{
    private const string Busy = "sim:complete,items=4";

    private readonly Votes _votes = new(1, 0.5, 0.3, 0.2);

    [SkippableFact]
    public async Task On_SQLite_runs_can_be_cancelled_and_deleted_even_after_a_restart_and_that_makes_room()
    {
        using var disk = new SmallDisk(megabytes: 64);
        using var node = NodeProcess.Launch(disk.Path, "--workers", "1");
        await node.Ready();
        var feed = await node.StartRun(new { seed = 1 });
        await node.Push(feed, _votes.Csv(2000));
        var asking = await node.StartRun(
            new
            {
                source = "ask",
                items = HttpJudge.Items(4),
                count = 1000,
            }
        );
        await node.Answer(asking, (await node.Borrow(asking, 8)).Select(HttpJudge.AnswerTo));
        var voter = await HttpVoter.OfNewPoll(node, new { items = HttpJudge.Items(4) });
        await voter.Vote();
        var large = await node.StartRun(new { seed = 2 });
        var survivor = await node.StartRun(new { source = Busy, method = "cftp" });
        var simulation = await node.StartRun(new { source = Busy, method = "cftp" });
        await node.RunWhen(simulation, run => run.Number("sample_count") > 0);

        // Small rows cost as much log to delete as they take, and these take more than the reserve.
        using (var database = Database.At(disk.Path))
        {
            const string Receipts = """
                WITH RECURSIVE keys (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM keys WHERE n < 40000)
                INSERT INTO receipts SELECT @large, n, hex(zeroblob(200)), 0, 0, 1e15 FROM keys
                """;
            database.Write(connection => connection.Execute(Receipts, new { large }));
            database.Maintain(SqliteSpace.FoldLog);
        }

        await FillUntilPaused(disk, node, simulation);
        var stopped = new Dictionary<string, long>();
        foreach (var run in (string[])[simulation, feed, asking, voter.Poll, large])
        {
            disk.Fill();
            var cancelled = await node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel");
            Assert.Equal("cancelled", cancelled.Text("status"));
            stopped[run] = cancelled.Number("sample_count");
        }

        node.Kill();
        disk.Fill();
        node.Start();
        await Wait.Until(
            async () => (await node.Http.DeleteAsync($"/v1/runs/{large}")).StatusCode == HttpStatusCode.NoContent,
            () => $"the run to be deleted. The log: {node.Log}"
        );

        var before = (await node.Get($"/v1/runs/{survivor}")).Number("sample_count");
        await node.RunWhen(survivor, run => run.Number("sample_count") > before);
        await node.Send(HttpMethod.Post, $"/v1/runs/{survivor}/cancel");
        disk.MakeRoom();
        await node.Ready();

        // An estimate wakes a run, whose journal knows nothing of the cancellation.
        foreach (var run in (string[])[simulation, feed, asking, voter.Poll])
        {
            await Wait.Until(
                async () =>
                    (await node.Http.GetAsync($"/v1/runs/{run}/estimate")).StatusCode
                    != HttpStatusCode.ServiceUnavailable,
                () => node.Log
            );
            var woken = await node.Get($"/v1/runs/{run}");
            Assert.Equal("cancelled", woken.Text("status"));
            Assert.True(run == asking || woken.Number("sample_count") == stopped[run], $"{woken}");
        }

        _votes.AssertCountedOnceIn(await node.Get($"/v1/runs/{feed}/estimate"));
        await node.VerifiedTranscript(asking);
        await node.VerifiedTranscript(voter.Poll);
    }

    [SkippableFact]
    public async Task On_PostgreSQL_a_run_can_be_cancelled_and_deleted()
    {
        using var disk = new SmallDisk(megabytes: 32);
        using var postgres = new PostgresServer();
        await postgres.Start();
        var space = Directory.CreateDirectory(Path.Combine(disk.Path, "space")).FullName;
        Tool.Run("chown", "postgres", space);
        await postgres.Execute($"CREATE TABLESPACE small LOCATION '{space}'");
        await postgres.Execute("ALTER DATABASE postgres SET default_tablespace = small");
        using var node = NodeProcess.Launch(postgres.UrlFor(), "--workers", "1");
        await node.Ready();
        var simulation = await node.StartRun(new { source = Busy });
        await node.RunWhen(simulation, run => run.Number("sample_count") > 0);

        await FillUntilPaused(disk, node, simulation);

        Assert.Equal("cancelled", (await node.Send(HttpMethod.Post, $"/v1/runs/{simulation}/cancel")).Text("status"));
        Assert.Equal(HttpStatusCode.NoContent, (await node.Http.DeleteAsync($"/v1/runs/{simulation}")).StatusCode);
    }

    private static Task FillUntilPaused(SmallDisk disk, NodeProcess node, string run) =>
        Wait.Until(
            async () =>
            {
                disk.Fill();
                var cause = (await node.Get($"/v1/runs/{run}")).Text("paused");
                using var probe = await node.Http.GetAsync("/readyz");
                return cause?.StartsWith("The store is unavailable", StringComparison.Ordinal) == true
                    && !probe.IsSuccessStatusCode;
            },
            () => $"the run to pause and the node to say that it is not ready. The log: {node.Log}"
        );
}
