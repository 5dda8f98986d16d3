using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace DistributedSampler.Actors.Storage;

/// <summary>Removes all that a run stored. It reads none of it, so damage is no hindrance.</summary>
internal static class RunDeletion
{
    private const int MostRowsAtOnce = 1 << 16;

    public static void Delete(Database database, string runId)
    {
        try
        {
            database.Write(connection => DeleteAtOnce(connection, runId));
        }
        catch (StoreException error) when (error.IsFull && database.IsSqlite)
        {
            database.WithReserve(connection => DeleteInParts(connection, runId));
        }
    }

    private static IEnumerable<(string Table, string Column, string Key)> PlacesOf(string runId)
    {
        var journalId = SqlJournal.PersistenceIdOf(runId);
        return Schema
            .TablesByRun.Select(table => (table, "run", runId))
            .Append(("journal", "persistence_id", journalId))
            .Append(("snapshot", "persistence_id", journalId));
    }

    private static void DeleteAtOnce(DbConnection connection, string runId)
    {
        RunRows.Delete(connection, runId);
        foreach (var (table, column, key) in PlacesOf(runId))
            connection.Execute($"DELETE FROM {table} WHERE {column} = @key", new { key });
    }

    /// <summary>
    /// Each part is as large as the log has room for. The run's own row goes last, so that a deletion which is cut
    /// short can be repeated, and leaves nothing for a later run with the same id to find.
    /// </summary>
    private static bool DeleteInParts(DbConnection connection, string runId)
    {
        foreach (var (table, column, key) in PlacesOf(runId))
        {
            var part = $"SELECT rowid FROM {table} WHERE {column} = @key LIMIT @rows";
            var rows = MostRowsAtOnce;
            while (TryDelete(connection, $"DELETE FROM {table} WHERE rowid IN ({part})", key, ref rows))
                SqliteSpace.FoldLog(connection);
        }

        RunRows.Delete(connection, runId);
        return true;
    }

    /// <summary>Whether rows may be left.</summary>
    private static bool TryDelete(DbConnection connection, string delete, string key, ref int rows)
    {
        try
        {
            return connection.Execute(delete, new { key, rows }) > 0;
        }
        catch (SqliteException error) when (StoreException.MeansFull(error) && rows > 1)
        {
            rows /= 16;
            return true;
        }
    }
}
