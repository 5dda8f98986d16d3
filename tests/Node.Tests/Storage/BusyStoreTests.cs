using System.Diagnostics;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using Microsoft.Data.Sqlite;

namespace DistributedSampler.Node.Tests.Storage;

public sealed class BusyStoreTests
{
    private const int Feeds = 400;

    [Fact]
    public async Task A_node_still_answers_while_hundreds_of_feeds_wait_to_write_and_then_has_each_vote_once()
    {
        using var state = new TempFolder();
        using var node = NodeProcess.Launch(state.Path, "--workers", "1");
        await node.Ready();
        var runs = new List<string>();
        while (runs.Count < Feeds)
            runs.Add(await node.StartRun(new { }));

        using var other = new SqliteConnection($"Data Source={state[Database.FileName]};Pooling=False");
        other.Open();
        using var writeLock = other.BeginTransaction();
        var pushes = Task.WhenAll(runs.Select(run => node.Push(run, "winner,loser\ntea,coffee\n")));
        await Wait.Until(() => Task.FromResult(ThreadsOf(node) > 0.75 * Feeds), () => "a thread to be free");
        using var health = await node.Http.GetAsync("/healthz");
        writeLock.Rollback();
        await pushes;

        Assert.True(health.IsSuccessStatusCode);
        foreach (var run in runs)
            Assert.Equal(1, Votes.Count(await node.RunWhen(run, status => Votes.Count(status, "read") > 0), "read"));
    }

    private static int ThreadsOf(NodeProcess node)
    {
        using var process = Process.GetProcessById(node.Id);
        return process.Threads.Count;
    }
}
