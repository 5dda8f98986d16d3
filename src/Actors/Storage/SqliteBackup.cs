using Dapper;
using DistributedSampler.Core.Faults;
using Microsoft.Data.Sqlite;

namespace DistributedSampler.Actors.Storage;

/// <summary>Copies a SQLite store as it was at one moment, while nodes go on writing to it.</summary>
internal static class SqliteBackup
{
    /// <summary>The file appears only once it is whole and on disk. Returns how many runs it holds.</summary>
    public static long Write(Database database, string path)
    {
        SqliteFile.RequireWhole(database);
        var partial = $"{path}.partial-{Environment.ProcessId}";
        try
        {
            // Making it here gives the system's own words for a folder that is missing or closed.
            File.Create(partial).Dispose();

            // SQLite's backup API starts again at each write by another process, and so may never end.
            database.Read(connection => connection.Execute("VACUUM INTO @partial", new { partial }));
            var runs = Finish(partial);
            File.Move(partial, path);
            return runs;
        }
        catch (Exception error) when (StoreException.MeansFull(error.GetBaseException()))
        {
            throw new Fault(
                $"{path} could not be written: {StoreException.CauseOf(error)}.",
                "Make room on its disk, or name a file on another."
            ).ToException(error);
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }

    private static long Finish(string copy)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = copy, Pooling = false };
        long runs;
        using (var connection = new SqliteConnection(settings.ConnectionString))
        {
            connection.Open();

            // A node that starts on the copy must not take these heartbeats for those of its own cluster.
            connection.Execute("DELETE FROM nodes");
            var tables = connection.Query<string>("SELECT name FROM sqlite_master").Intersect(RunRows.Tables).ToList();
            runs = tables.Sum(table => connection.ExecuteScalar<long>($"SELECT count(*) FROM {table}"));
        }

        using var file = new FileStream(copy, FileMode.Open, FileAccess.ReadWrite);
        file.Flush(flushToDisk: true);
        return runs;
    }
}
