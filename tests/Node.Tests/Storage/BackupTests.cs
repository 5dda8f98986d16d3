using System.Net;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Tests.Cluster;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Storage;

/// <summary>Backups taken while a node writes without pause, restored as docs/operations.md says.</summary>
public sealed class BackupTests : IDisposable
{
    private const int Rows = 100;

    private readonly TempFolder _folder = new();

    [Fact]
    public Task A_SQLite_backup_taken_under_load_goes_on_with_the_same_samples() =>
        AssertRestores(_folder["state"], () =>
        {
            Dsampler.Run("backup", _folder["monday.db"], "--state", _folder["state"]).Expect(0).Says("3 runs");
            var restored = Directory.CreateDirectory(_folder["restored"]).FullName;
            File.Copy(_folder["monday.db"], Path.Combine(restored, Database.FileName));
            return restored;
        });

    [SkippableFact]
    public async Task So_does_a_dump_of_PostgreSQL()
    {
        using var postgres = new PostgresServer();
        await postgres.Start();
        await postgres.Execute("CREATE DATABASE restored");
        await AssertRestores(postgres.UrlFor(), () =>
        {
            var restored = postgres.UrlFor(database: "restored");
            Tool.Run("pg_dump", "--format=custom", "--file", _folder["monday.dump"], postgres.UrlFor());
            Tool.Run("pg_restore", "--single-transaction", "--dbname", restored, _folder["monday.dump"]);
            return restored;
        });
    }

    [Fact]
    public void A_backup_that_cannot_be_taken_says_why_and_leaves_nothing()
    {
        var state = _folder["state"];
        var kept = _folder.Write("kept.db", "an earlier backup");
        string Refusal(string store, string file) =>
            Assert.Throws<Core.InvalidInputException>(() => Application.Nodes.Backups.Write(store, file)).Message;

        Assert.Contains("There is no store", Refusal(state, _folder["new.db"]), StringComparison.Ordinal);
        Assert.False(Directory.Exists(state));
        using (var database = Database.At(state))
            Schema.Ensure(database);
        Assert.Contains("replaces nothing", Refusal(state, kept), StringComparison.Ordinal);
        Assert.Contains("no folder", Refusal(state, _folder["missing/new.db"]), StringComparison.Ordinal);
        Assert.Matches("^(?!.*secret).*pg_dump", Refusal("postgres://me:secret@127.0.0.1/db", _folder["new.db"]));
        Assert.Equal([kept], Directory.GetFiles(_folder.Path));
        Assert.Equal("an earlier backup", File.ReadAllText(kept));
    }

    public void Dispose() => _folder.Dispose();

    /// <param name="state">The store.</param>
    /// <param name="backUpAndRestore">Returns the store that it restored to.</param>
    private static async Task AssertRestores(string state, Func<string> backUpAndRestore)
    {
        var votes = new Votes(1, 0.5, 0.3, 0.2);
        var batches = new List<string>();
        string feed,
            simulation,
            asking,
            restoredState;
        int acknowledged;
        List<(string, int)> released;
        using (var node = NodeProcess.Launch(state, "--workers", "1"))
        {
            await node.Ready();
            feed = await node.StartRun(new { seed = 1, items = votes.Items });
            simulation = await node.StartRun(
                new
                {
                    source = "sim:valley,items=15",
                    seed = 2,
                    method = "cftp",
                }
            );
            asking = await node.StartRun(
                new
                {
                    source = "ask",
                    items = HttpJudge.Items(4),
                    seed = 3,
                    count = 5,
                }
            );
            await node.Answer(asking, (await node.Borrow(asking, 2)).Select(HttpJudge.AnswerTo));
            await node.RunWhen(simulation, run => run.Number("sample_count") > 0);
            released = await node.Samples(simulation);

            Task PushNext()
            {
                batches.Add(votes.Csv(Rows));
                return node.Push(feed, batches[^1], key: $"{batches.Count - 1}");
            }

            await PushNext();
            acknowledged = batches.Count;
            var backup = Task.Run(backUpAndRestore);
            while (!backup.IsCompleted)
                await PushNext();
            restoredState = await backup;
        }

        using var restored = NodeProcess.Launch(restoredState, "--workers", "1");
        await restored.Ready();
        var read = Votes.Count(await restored.Get($"/v1/runs/{feed}"), "read");
        Assert.InRange(read, acknowledged * Rows, batches.Count * Rows);

        // The backup has the keys of just the batches that it has, so sending them all again counts each once.
        foreach (var (key, batch) in batches.Index())
            await restored.Push(feed, batch, $"{key}");
        await restored.Send(HttpMethod.Post, $"/v1/runs/{feed}/close");
        var rows = "winner,loser\n" + string.Concat(batches.Select(batch => batch["winner,loser\n".Length..]));
        await Undisturbed.Equals(restored, feed, rows, "-", "--seed", "1", "--items", string.Join(',', votes.Items));

        await restored.JudgeToTheEnd(asking);
        var drawn = (await restored.VerifiedTranscript(asking)).Samples;
        Assert.Equal(HttpJudge.Expected(new AskSettings(4, 3) { Count = 5 }), drawn);

        var atRestore = (await restored.Get($"/v1/runs/{simulation}")).Number("sample_count");
        await restored.RunWhen(simulation, run => run.Number("sample_count") > atRestore);
        await restored.Send(HttpMethod.Post, $"/v1/runs/{simulation}/cancel");
        Assert.Equal(released, (await restored.Samples(simulation)).Take(released.Count));
        Assert.Equal(HttpStatusCode.NoContent, (await restored.Http.DeleteAsync($"/v1/runs/{simulation}")).StatusCode);
    }
}
