using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// Each run's own row. One that a node of format 1 could not hold is in <c>runs_v2</c>, where such a node cannot find
/// it, and so can neither wake nor claim it. The view <c>all_runs</c> joins the two tables for reading.
/// </summary>
internal static class RunRows
{
    private const string Select = "SELECT spec, feed, progress, outbox, node FROM all_runs";

    private static readonly string[] Tables = ["runs", "runs_v2"];

    /// <summary>False when the id is taken.</summary>
    public static bool Insert(DbConnection connection, RunSpec spec, RunInput input)
    {
        var row = new
        {
            id = spec.Id,
            created = spec.Created.UtcTicks,
            served = spec.LocalInput is null ? 1 : 0,
            spec = Wire.Encode(spec),
            feed = Wire.Encode(spec.FirstFeed(input)),
            progress = Wire.Encode(new RunProgress()),
            outbox = Wire.Encode(new Outbox()),
        };
        var insert = $"""
            INSERT INTO {Tables[spec.Format - 1]}
            SELECT @id, @created, @served, @served, 0, '', @spec, @feed, @progress, @outbox
            WHERE NOT EXISTS (SELECT 1 FROM all_runs WHERE id = @id)
            ON CONFLICT DO NOTHING
            """;
        return connection.Execute(insert, row) > 0;
    }

    public static RunView? Find(DbConnection connection, string runId) =>
        Query(connection, $"{Select} WHERE id = @runId", new { runId }).FirstOrDefault();

    public static List<RunView> ListServed(DbConnection connection, long offset, int limit)
    {
        const string Page = $"{Select} WHERE served = 1 ORDER BY created DESC, id LIMIT @limit OFFSET @offset";
        return Query(connection, Page, new { offset, limit });
    }

    public static List<string> ListAwake(DbConnection connection) =>
        connection.Query<string>("SELECT id FROM all_runs WHERE awake = 1").AsList();

    /// <summary>Makes a node the run's owner.</summary>
    public static Term RaiseTerm(DbConnection connection, string runId, string node)
    {
        foreach (var table in Tables)
        {
            var update = $"UPDATE {table} SET term = term + 1, node = @node WHERE id = @runId RETURNING term";
            if (connection.ExecuteScalar<long?>(update, new { runId, node }) is { } number)
                return new Term(runId, number);
        }

        throw new StoreException("The run has been deleted.");
    }

    /// <summary>Sets one column, and throws unless the term is still the run's latest.</summary>
    public static void Update<T>(DbConnection connection, Term term, string column, T value)
    {
        var parameters = new
        {
            term.RunId,
            term.Number,
            value,
        };
        foreach (var table in Tables)
        {
            var update = $"UPDATE {table} SET {column} = @value WHERE id = @RunId AND term = @Number";
            if (connection.Execute(update, parameters) > 0)
                return;
        }

        throw new StoreException("Another process has taken the run over.");
    }

    public static void Delete(DbConnection connection, string runId)
    {
        foreach (var table in Tables)
            connection.Execute($"DELETE FROM {table} WHERE id = @runId", new { runId });
    }

    private static List<RunView> Query(DbConnection connection, string query, object parameters)
    {
        var rows = connection.Query<(byte[] Spec, byte[] Feed, byte[] Progress, byte[] Outbox, string Node)>(
            query,
            parameters
        );
        var views = rows.Select(row => new RunView(
            Wire.Decode<RunSpec>(row.Spec),
            Wire.Decode<FeedState>(row.Feed),
            Wire.Decode<RunProgress>(row.Progress),
            Wire.Decode<Outbox>(row.Outbox)
        )
        {
            Node = row.Node,
        });
        return [.. views];
    }
}
