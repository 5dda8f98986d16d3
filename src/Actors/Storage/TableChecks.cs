using System.Data.Common;
using Dapper;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>Finds tables that are another program's, or that no longer take what runs write.</summary>
internal static class TableChecks
{
    /// <summary>
    /// Akka.Persistence.Sql makes these unless there are tables of the same names, whatever they hold.
    /// </summary>
    private static readonly (string Table, string Columns, string Values)[] JournalTables =
    [
        (
            "journal",
            "persistence_id, sequence_number, created, deleted, message, tags, manifest, identifier, writer_uuid",
            "@id, 0, 0, FALSE, @bytes, NULL, '', 0, ''"
        ),
        (
            "snapshot",
            "persistence_id, sequence_number, created, snapshot, manifest, serializer_id",
            "@id, 0, 0, @bytes, '', 0"
        ),
    ];

    private static readonly string[] OtherTables = ["runs", "runs_v2", "all_runs", "nodes", "takeovers"];

    /// <summary>For a database that has no store yet.</summary>
    public static void RequireNamesFree(DbConnection connection, Database database)
    {
        string[] needed = [.. JournalTables.Select(known => known.Table), .. OtherTables, .. Schema.TablesByRun];
        if (TablesOf(connection, database).Intersect(needed).Order().ToList() is not [_, ..] taken)
            return;
        throw new Fault(
            $"The database at {database.Description} holds no store, and another program's tables have names "
                + $"that one needs: {string.Join(", ", taken)}.",
            $"Give {RunSetting.State} a database of its own, or add schema=NAME to the URL for an empty schema."
        ).ToException();
    }

    /// <summary>Such of the journal's tables as exist must have its columns.</summary>
    public static void RequireJournalColumns(DbConnection connection, Database database)
    {
        var tables = TablesOf(connection, database);
        foreach (var (table, columns, _) in JournalTables.Where(known => tables.Contains(known.Table)))
            Try(connection, table, $"SELECT {columns} FROM {table} LIMIT 0");
    }

    /// <summary>Writes to every table that runs write to, and takes it back.</summary>
    public static void RequireWritable(Database database) =>
        database.Maintain(connection =>
        {
            using var neverCommitted = connection.BeginTransaction();
            var row = new { id = $"probe-{Guid.NewGuid()}", bytes = new byte[1] };
            foreach (var (table, columns, values) in JournalTables)
            {
                var writes = $"""
                    INSERT INTO {table} ({columns}) VALUES ({values});
                    UPDATE {table} SET created = 1 WHERE persistence_id = @id;
                    DELETE FROM {table} WHERE persistence_id = @id
                    """;
                Try(connection, table, writes, row);
            }

            foreach (var table in Schema.TablesByRun)
                Try(connection, table, $"INSERT INTO {table} SELECT * FROM {table} WHERE run = @id", row);
            foreach (var table in RunRows.Tables)
                Try(connection, table, $"UPDATE {table} SET term = term WHERE id = @id", row);
            return true;
        });

    private static void Try(DbConnection connection, string table, string statements, object? row = null)
    {
        try
        {
            connection.Execute(statements, row);
        }
        catch (DbException error) when (IsAboutTable(error))
        {
            throw new StoreException(
                $"The store's table {table} cannot be used: {StoreException.CauseOf(error)}. It was changed, or is "
                    + "another program's. Mend it, restore a backup, or give the nodes a database of their own.",
                error
            );
        }
    }

    /// <summary>In SQLSTATE, class 23 is a constraint, and 42 a name, a type or a privilege.</summary>
    private static bool IsAboutTable(DbException error) =>
        error is Microsoft.Data.Sqlite.SqliteException sqlite
            ? sqlite.SqliteErrorCode is SQLitePCL.raw.SQLITE_ERROR or SQLitePCL.raw.SQLITE_CONSTRAINT
            : error.SqlState?[..2] is "23" or "42";

    private static List<string> TablesOf(DbConnection connection, Database database)
    {
        var select = database.IsSqlite
            ? "SELECT name FROM sqlite_master"
            : """
                SELECT relname FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
                WHERE nspname = current_schema()
                """;
        return connection.Query<string>(select).AsList();
    }
}
