using System.Net;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Core;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Storage;

/// <summary>A SQLite store's file: one that is not whole, and one that has room to give back.</summary>
public sealed class SqliteFileTests : IDisposable
{
    private const int Megabyte = 1 << 20;

    private static readonly string OfFormat1 = Path.Combine(
        Needs.RepositoryRoot,
        "tests/Node.Tests/Fixtures/1-sqlite",
        Database.FileName
    );

    private readonly TempFolder _folder = new();

    private string StoreFile => _folder[Database.FileName];

    [Theory]
    [InlineData(0, "is empty")]
    [InlineData(1, "is empty")]
    [InlineData(60, "damaged")]
    [InlineData(4096, "damaged")]
    [InlineData(50_000, "damaged")]
    [InlineData(-1, "damaged")]
    public void One_that_is_cut_short_is_refused_with_its_path_and_a_remedy(int length, string cause)
    {
        var whole = File.ReadAllBytes(OfFormat1);
        File.WriteAllBytes(StoreFile, whole[..(length < 0 ? whole.Length + length : length)]);
        AssertRefused(cause);
    }

    [Fact]
    public void So_is_another_programs()
    {
        using (var other = Database.At(_folder.Path))
            other.Write(connection => connection.Execute("CREATE TABLE journal (entry TEXT)"));
        AssertRefused("another program's");

        File.WriteAllText(StoreFile, new string('x', 5000));
        AssertRefused("not a database");
    }

    [Fact]
    public void A_log_without_its_file_is_not_taken_for_a_new_store()
    {
        var log = _folder.Write(Database.FileName + "-wal", "the latest writes");
        Dsampler
            .Run("serve", "--http", "127.0.0.1:0", "--state", _folder.Path)
            .Expect(1)
            .Says($"{StoreFile} is missing");
        Assert.Equal([log], Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public async Task A_store_of_format_1_shrinks_each_time_a_run_is_deleted_and_is_not_ready_without_its_journal()
    {
        File.Copy(OfFormat1, StoreFile);
        using var node = NodeProcess.Launch(_folder.Path, "--workers", "1");
        await node.Ready();
        var others = (await node.Get("/v1/runs")).Each("runs").Where(run => run.Text("status") != "running");
        var kept = others.First().Text("id")!;
        var samples = await node.Samples(kept);
        long Size() => new FileInfo(StoreFile).Length + new FileInfo(StoreFile + "-wal").Length;

        // The first time it is rewritten, and from then on it shrinks in steps.
        using var database = Database.At(_folder.Path);
        for (var round = 0; round < 2; round++)
        {
            var run = await node.StartRun(new { });
            await node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel");
            var grow = $"INSERT INTO comparisons VALUES (@run, 1, 0, zeroblob({8 * Megabyte}))";
            database.Write(connection => connection.Execute(grow, new { run }));
            Assert.True(Size() > 8 * Megabyte);

            Assert.Equal(HttpStatusCode.NoContent, (await node.Http.DeleteAsync($"/v1/runs/{run}")).StatusCode);
            await Wait.Until(() => Size() < 2 * Megabyte, () => $"the store to shrink from {Size()}. {node.Log}");
        }

        Assert.Equal(samples, await node.Samples(kept));
        Assert.Equal(2, database.Read(connection => connection.ExecuteScalar<long>("PRAGMA auto_vacuum")));

        database.Write(connection => connection.Execute("ALTER TABLE journal RENAME COLUMN message TO entry"));
        await node.NotReady("table journal");
        database.Write(connection => connection.Execute("ALTER TABLE journal RENAME COLUMN entry TO message"));
        await node.Ready();
    }

    public void Dispose() => _folder.Dispose();

    private void AssertRefused(string cause)
    {
        File.SetLastWriteTimeUtc(StoreFile, DateTime.UtcNow.AddMinutes(-1));
        var before = File.ReadAllBytes(StoreFile);
        using (var database = Database.At(_folder.Path))
        {
            var error = Record.Exception(() => Schema.Ensure(database));
            Assert.True(error is InvalidInputException or StoreException, $"{error}");
            string[] parts = [StoreFile, cause, "Restore the store from a backup"];
            Assert.All(parts, part => Assert.Contains(part, error.Message, StringComparison.Ordinal));
        }

        Assert.Equal(before, File.ReadAllBytes(StoreFile));
    }
}
