using System.Data.Common;
using Dapper;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using Microsoft.Data.Sqlite;

namespace DistributedSampler.Actors.Storage;

/// <summary>Refuses a SQLite file that is not a whole store, before anything is written to it.</summary>
internal static class SqliteFile
{
    /// <summary>A node that starts beside another may see the file between its making and its first page.</summary>
    private static readonly TimeSpan FillingTime = TimeSpan.FromSeconds(5);

    /// <summary>Checks the file or makes it, and sets it up for several processes.</summary>
    public static void Open(Database database)
    {
        RequireWhole(database);
        database.MaintainEvenIfFull(connection =>
        {
            if (connection.ExecuteScalar<long>("PRAGMA page_count") == 0)
                connection.Execute(SqliteSpace.AllowShrinking);
            return connection.Execute("PRAGMA journal_mode = WAL");
        });
    }

    public static void RequireWhole(Database database)
    {
        var path = database.FilePath;
        if (!File.Exists(path))
        {
            // Another node may have made both since the first look.
            if (LengthOf(path + "-wal") > 0 && !File.Exists(path))
                throw Refusal(path, $"is missing, though its log {Database.FileName}-wal is there", "the log");
            return;
        }

        // SQLite would take it for a new database, and delete the log beside it.
        if (StaysEmpty(path))
            throw Refusal(path, "is empty, as after a copy that failed");

        database.MaintainEvenIfFull(connection =>
        {
            // While this reads, no other process takes away a page that it can see.
            using var transaction = ((SqliteConnection)connection).BeginTransaction(deferred: true);
            RequireOwnTables(connection, path);
            RequireEveryPage(connection, path);
            return true;
        });
    }

    private static bool StaysEmpty(string path)
    {
        // SQLite takes a file of one byte for an empty one too.
        while (LengthOf(path) <= 1)
        {
            if ((DateTime.UtcNow - File.GetLastWriteTimeUtc(path)).Duration() > FillingTime)
                return true;
            Thread.Sleep(50);
        }

        return false;
    }

    private static void RequireOwnTables(DbConnection connection, string path)
    {
        var tables = connection.Query<string>("SELECT name FROM sqlite_master WHERE type = 'table'").AsList();
        if (tables.Count > 0 && !tables.Contains("store_version"))
            throw Refusal(path, "is another program's database");
    }

    /// <summary>SQLite notices neither a last page that is cut short, nor missing pages while there is a log.</summary>
    private static void RequireEveryPage(DbConnection connection, string path)
    {
        const string Select = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
        var expected = connection.ExecuteScalar<long>(Select);
        if (LengthOf(Resolved(path) + "-wal") + LengthOf(path) < expected)
            throw Refusal(path, $"is damaged: it has {LengthOf(path):N0} of its {expected:N0} bytes");
    }

    private static long LengthOf(string path) =>
        new FileInfo(Resolved(path)) is { Exists: true } file ? file.Length : 0;

    /// <summary>SQLite keeps its log beside the file that a link leads to.</summary>
    private static string Resolved(string path) =>
        new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;

    private static InvalidInputException Refusal(string path, string problem, string leftOver = "it") =>
        new Fault(
            $"The store's file {path} {problem}.",
            $"Restore the store from a backup, or move {leftOver} away to begin a new one."
        ).ToException();
}
