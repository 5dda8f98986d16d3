using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;

namespace DistributedSampler.Actors.Storage;

/// <summary>A feed's standings over time: a row for each moment, and never more than a fixed number.</summary>
internal static class HistoryRows
{
    public const int MostPoints = 120;

    public static string Table(string blob) =>
        $"""
            CREATE TABLE IF NOT EXISTS feed_history (
                run TEXT NOT NULL, votes BIGINT NOT NULL, at BIGINT NOT NULL, point {blob} NOT NULL,
                PRIMARY KEY (run, votes));
            """;

    /// <summary>Oldest first.</summary>
    public static List<StandingsPoint> Read(Database database, string runId)
    {
        const string Select = "SELECT point FROM feed_history WHERE run = @runId ORDER BY votes";
        var rows = database.Read(connection => StoredBlob.Query(connection, Select, new { runId }).ToList());
        return rows.ConvertAll(point => StoredBlob.Decode("feed_history", point, FlowCodec.DecodePoint));
    }

    /// <summary>How many votes the latest point rests on; 0 if there is none.</summary>
    public static long LatestVotes(Database database, string runId)
    {
        const string Select = "SELECT max(votes) FROM feed_history WHERE run = @runId";
        return database.Read(connection => connection.ExecuteScalar<long?>(Select, new { runId })) ?? 0;
    }

    public static void Add(Database database, Term term, StandingsPoint point)
    {
        var row = new
        {
            term.RunId,
            point.Votes,
            at = point.Time.ToUnixTimeMilliseconds(),
            point = FlowCodec.Encode(point),
        };
        database.Write(connection =>
        {
            // It changes nothing, but fails for an owner that has been replaced, and for a run that is deleted.
            RunRows.Update(connection, term, "term", term.Number);
            connection.Execute(
                "INSERT INTO feed_history VALUES (@RunId, @Votes, @at, @point) ON CONFLICT DO NOTHING",
                row
            );
            Thin(connection, term.RunId);
        });
    }

    /// <summary>
    /// Drops the point whose neighbours are closest in time. The first and the last always stay, and the rest come to
    /// be spread over the feed's whole life.
    /// </summary>
    private static void Thin(DbConnection connection, string runId)
    {
        const string Select = "SELECT votes, at FROM feed_history WHERE run = @runId ORDER BY votes";
        var points = connection.Query<(long Votes, long At)>(Select, new { runId }).AsList();
        if (points.Count <= MostPoints)
            return;

        var crowded = Enumerable.Range(1, points.Count - 2).MinBy(index => points[index + 1].At - points[index - 1].At);
        const string Delete = "DELETE FROM feed_history WHERE run = @runId AND votes = @Votes";
        connection.Execute(Delete, new { runId, points[crowded].Votes });
    }
}
