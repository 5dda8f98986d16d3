using System.Data.Common;
using Dapper;
using DistributedSampler.Core;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// The store's own tables, whose blobs are the messages of src/Contracts/Schemas. Akka.Persistence.Sql adds
/// <c>journal</c> and <c>snapshot</c>.
/// </summary>
/// <remarks>
/// Format 2 only adds tables, which a node of format 1 never looks at. An older store gets them when it is opened, but
/// keeps its number until it holds a run that needs them. Until then older nodes can still start on it.
/// </remarks>
internal static class Schema
{
    public const int Version = 2;

    /// <summary>The tables whose column <c>run</c> names the run that a row belongs to.</summary>
    public static readonly string[] TablesByRun =
    [
        "items",
        "comparisons",
        "samples",
        "epochs",
        "receipts",
        "item_texts",
        "pictures",
        "answers",
        "asking_log",
        "asking_snapshots",
        "side_counts",
        "feed_history",
    ];

    /// <summary>Makes the tables that the store lacks, and refuses one that is broken, foreign or too new.</summary>
    public static void Ensure(Database database)
    {
        if (database.IsSqlite)
            SqliteFile.Open(database);

        database.WriteEvenIfFull(connection =>
        {
            // Nodes that start together would otherwise collide in PostgreSQL's catalogue.
            if (!database.IsSqlite)
                connection.Execute("SELECT pg_advisory_xact_lock(7420)");
            connection.Execute("CREATE TABLE IF NOT EXISTS store_version (version BIGINT NOT NULL)");

            var version = connection.ExecuteScalar<long?>("SELECT max(version) FROM store_version");
            if (version > Version)
                throw TooNew(database, version.Value);
            if (version is null)
            {
                TableChecks.RequireNamesFree(connection, database);
                connection.Execute(Format1Tables(database.Blob));
                connection.Execute($"INSERT INTO store_version VALUES ({Version})");
            }

            TableChecks.RequireJournalColumns(connection, database);
            if (!HasFormat2Tables(connection, database))
                connection.Execute(Format2Tables(database.Blob));
            connection.Execute(HistoryRows.Table(database.Blob));
            connection.Execute(PictureRows.Table(database.Blob));
        });
    }

    /// <summary>From now on, releases before this format refuse the store.</summary>
    public static void RaiseTo(DbConnection connection, int format) =>
        connection.Execute("UPDATE store_version SET version = @format WHERE version < @format", new { format });

    private static InvalidInputException TooNew(Database database, long version) =>
        new(
            $"The store at {database.Description} has format {version}, and this release reads up to {Version}. "
                + "Upgrade dsampler."
        );

    private static bool HasFormat2Tables(DbConnection connection, Database database)
    {
        var query = database.IsSqlite
            ? "SELECT count(*) > 0 FROM sqlite_master WHERE name = 'all_runs'"
            : "SELECT to_regclass('all_runs') IS NOT NULL";
        return connection.ExecuteScalar<bool>(query);
    }

    private static string RunTable(string name, string blob) =>
        $"""
            CREATE TABLE {name} (
                id TEXT PRIMARY KEY, created BIGINT NOT NULL, served BIGINT NOT NULL, awake BIGINT NOT NULL,
                term BIGINT NOT NULL, node TEXT NOT NULL,
                spec {blob} NOT NULL, feed {blob} NOT NULL, progress {blob} NOT NULL, outbox {blob} NOT NULL);
            CREATE INDEX {name}_awake ON {name} (awake);
            """;

    private static string Format1Tables(string blob) =>
        $"""
            {RunTable("runs", blob)}
            CREATE TABLE items (
                run TEXT NOT NULL, first BIGINT NOT NULL, names {blob} NOT NULL, PRIMARY KEY (run, first));
            CREATE TABLE comparisons (
                run TEXT NOT NULL, ending BIGINT NOT NULL, start BIGINT NOT NULL, block {blob} NOT NULL,
                PRIMARY KEY (run, ending));
            CREATE TABLE samples (
                run TEXT NOT NULL, last BIGINT NOT NULL, epoch BIGINT NOT NULL, items {blob} NOT NULL,
                PRIMARY KEY (run, last));
            CREATE TABLE epochs (
                run TEXT NOT NULL, number BIGINT NOT NULL, items {blob} NOT NULL, PRIMARY KEY (run, number));
            CREATE TABLE receipts (
                run TEXT NOT NULL, key TEXT NOT NULL, digest TEXT NOT NULL, accepted BIGINT NOT NULL,
                skipped BIGINT NOT NULL, created BIGINT NOT NULL, PRIMARY KEY (run, key));
            CREATE INDEX receipts_created ON receipts (created);
            CREATE TABLE nodes (
                name TEXT PRIMARY KEY, address TEXT NOT NULL, members BIGINT NOT NULL, beat BIGINT NOT NULL);
            CREATE TABLE takeovers (
                at BIGINT NOT NULL, run TEXT NOT NULL, from_node TEXT NOT NULL, to_node TEXT NOT NULL);
            """;

    private static string Format2Tables(string blob) =>
        $"""
            {RunTable("runs_v2", blob)}
            CREATE VIEW all_runs AS SELECT * FROM runs UNION ALL SELECT * FROM runs_v2;
            CREATE TABLE item_texts (run TEXT PRIMARY KEY, texts {blob} NOT NULL);
            CREATE TABLE answers (
                run TEXT NOT NULL, ending BIGINT NOT NULL, entries {blob} NOT NULL, PRIMARY KEY (run, ending));
            CREATE TABLE asking_log (
                run TEXT NOT NULL, ending BIGINT NOT NULL, entries {blob} NOT NULL, PRIMARY KEY (run, ending));
            CREATE TABLE asking_snapshots (run TEXT PRIMARY KEY, state {blob} NOT NULL);
            CREATE TABLE side_counts (
                run TEXT NOT NULL, number BIGINT NOT NULL, counts {blob} NOT NULL, PRIMARY KEY (run, number));
            """;
}
