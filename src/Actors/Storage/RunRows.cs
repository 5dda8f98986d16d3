using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// Each run's own row. One that a node of format 1 could not hold is in <c>runs_v2</c>, where such a node cannot find
/// it, and so can neither wake nor claim it. The view <c>all_runs</c> joins the two tables for reading.
/// </summary>
internal static class RunRows
{
    public static readonly string[] Tables = ["runs", "runs_v2"];

    private const string Select = $"SELECT {DamagedRuns.Columns} FROM all_runs";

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

    /// <exception cref="DamagedRunException">The row cannot be read whole.</exception>
    public static RunView? Find(DbConnection connection, string runId)
    {
        var run = FindEvenIfDamaged(connection, runId);
        return run is { IsDamaged: true } ? throw new DamagedRunException(DamagedRuns.Table) : run;
    }

    public static RunView? FindEvenIfDamaged(DbConnection connection, string runId) =>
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

    /// <summary>
    /// Ends a run without its owner, whom the store then refuses. Recovery lets this status win over the run's events.
    /// </summary>
    public static void Cancel(DbConnection connection, string runId)
    {
        // This comes first, since it also keeps the owner from writing between the read and the write below.
        foreach (var table in Tables)
            connection.Execute($"UPDATE {table} SET term = term + 1 WHERE id = @runId", new { runId });
        if (FindEvenIfDamaged(connection, runId) is not { Progress.Status: RunStatus.Running } run)
            return;

        var released = SampleRows.Count(connection, runId);
        run = run with { Progress = run.Progress with { Status = RunStatus.Cancelled, SampleCount = released } };
        var row = new
        {
            runId,
            progress = Wire.Encode(run.Progress),
            awake = run.IsAtRest ? 0 : 1,
        };
        foreach (var table in Tables)
            connection.Execute($"UPDATE {table} SET progress = @progress, awake = @awake WHERE id = @runId", row);
    }

    public static void Delete(DbConnection connection, string runId)
    {
        foreach (var table in Tables)
            connection.Execute($"DELETE FROM {table} WHERE id = @runId", new { runId });
    }

    private static List<RunView> Query(DbConnection connection, string query, object parameters)
    {
        using var rows = connection.ExecuteReader(query, parameters);
        var views = new List<RunView>();
        while (rows.Read())
            views.Add(DamagedRuns.Read(rows));
        return views;
    }
}
