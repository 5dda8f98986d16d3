using Dapper;
using DistributedSampler.Core;

namespace DistributedSampler.Actors.Storage;

/// <summary>The store's own tables. Akka.Persistence.Sql adds <c>journal</c> and <c>snapshot</c>. Blobs are the messages of records.proto.</summary>
internal static class Schema
{
    public const int Version = 1;

    /// <summary>Makes the tables of an empty store, and refuses one of a later release.</summary>
    public static void Ensure(Database database)
    {
        if (database.IsSqlite)
            database.Read(connection => connection.Execute("PRAGMA journal_mode = WAL"));

        database.Write(connection =>
        {
            // Nodes that start together would otherwise collide in PostgreSQL's catalogue.
            if (!database.IsSqlite)
                connection.Execute("SELECT pg_advisory_xact_lock(7420)");
            connection.Execute("CREATE TABLE IF NOT EXISTS store_version (version BIGINT NOT NULL)");
            switch (connection.ExecuteScalar<long?>("SELECT max(version) FROM store_version"))
            {
                case null:
                    connection.Execute(Tables(database.Blob));
                    break;
                case > Version and var later:
                    throw new InvalidInputException(
                        $"The store at {database.Description} has format {later}, and this release reads up to {Version}. Upgrade dsampler."
                    );
            }
        });
    }

    private static string Tables(string blob) =>
        $"""
            CREATE TABLE runs (
                id TEXT PRIMARY KEY, created BIGINT NOT NULL, served BIGINT NOT NULL, awake BIGINT NOT NULL, term BIGINT NOT NULL, node TEXT NOT NULL,
                spec {blob} NOT NULL, feed {blob} NOT NULL, progress {blob} NOT NULL, outbox {blob} NOT NULL);
            CREATE INDEX runs_awake ON runs (awake);
            CREATE TABLE items (run TEXT NOT NULL, first BIGINT NOT NULL, names {blob} NOT NULL, PRIMARY KEY (run, first));
            CREATE TABLE comparisons (run TEXT NOT NULL, ending BIGINT NOT NULL, start BIGINT NOT NULL, block {blob} NOT NULL, PRIMARY KEY (run, ending));
            CREATE TABLE samples (run TEXT NOT NULL, last BIGINT NOT NULL, epoch BIGINT NOT NULL, items {blob} NOT NULL, PRIMARY KEY (run, last));
            CREATE TABLE epochs (run TEXT NOT NULL, number BIGINT NOT NULL, items {blob} NOT NULL, PRIMARY KEY (run, number));
            CREATE TABLE receipts (
                run TEXT NOT NULL, key TEXT NOT NULL, digest TEXT NOT NULL, accepted BIGINT NOT NULL, skipped BIGINT NOT NULL, created BIGINT NOT NULL,
                PRIMARY KEY (run, key));
            CREATE INDEX receipts_created ON receipts (created);
            CREATE TABLE nodes (name TEXT PRIMARY KEY, address TEXT NOT NULL, members BIGINT NOT NULL, beat BIGINT NOT NULL);
            CREATE TABLE takeovers (at BIGINT NOT NULL, run TEXT NOT NULL, from_node TEXT NOT NULL, to_node TEXT NOT NULL);
            INSERT INTO store_version VALUES ({Version});
            """;
}
