using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// The table of a run's ties and sides. Row 0 holds those of an upload, and is there for every run that keeps them.
/// Each write of a feed adds a row. Older rows are merged 16 at a time, then 256 at a time and so on, so their number
/// grows only with the logarithm of the writes, and no write has to rewrite all the counts.
/// </summary>
internal static class SideRows
{
    private const int MergedAtOnce = 16;

    /// <summary>
    /// The newest rows stay apart, so that a reader can stop at the position of the wins that it holds.
    /// </summary>
    private const int LeftApart = 64;

    /// <summary>Call it before the transaction. Null if the batches have only winners and losers.</summary>
    public static byte[]? Pack(IReadOnlyList<FeedBatch> batches, long start, long end) =>
        BatchSides.Of(batches) is { } sides ? SideCodec.Encode(new SideRange(start, end, sides)) : null;

    public static void Begin(DbConnection connection, string runId, byte[] range) =>
        Insert(connection, runId, 0, range);

    /// <summary>It adds nothing to a run that has not kept its ties and sides from its start.</summary>
    public static void Append(DbConnection connection, string runId, byte[] range)
    {
        const string Select = "SELECT max(number) FROM side_counts WHERE run = @runId";
        if (connection.ExecuteScalar<long?>(Select, new { runId }) is not { } last)
            return;
        Insert(connection, runId, last + 1, range);

        var newestOld = last + 1 - LeftApart;
        var span = 1L;
        while (newestOld > 0 && newestOld % (span * MergedAtOnce) == 0)
            span *= MergedAtOnce;
        if (span > 1)
            Merge(connection, runId, newestOld - span + 1, newestOld);
    }

    /// <summary>The rows in their order, one in memory at a time. One statement sees one state of the table.</summary>
    public static IEnumerable<SideRange> Read(
        DbConnection connection,
        string runId,
        long first = 0,
        long last = long.MaxValue
    )
    {
        const string Select = """
            SELECT counts FROM side_counts WHERE run = @runId AND number BETWEEN @first AND @last ORDER BY number
            """;
        var range = new
        {
            runId,
            first,
            last,
        };
        var rows = StoredBlob.Query(connection, Select, range);
        return rows.Select(counts => StoredBlob.Decode("side_counts", counts, SideCodec.Decode));
    }

    private static void Merge(DbConnection connection, string runId, long first, long last)
    {
        var start = long.MaxValue;
        var end = 0L;
        NamedSides Take(SideRange range)
        {
            start = Math.Min(start, range.Start);
            end = Math.Max(end, range.End);
            return range.Sides;
        }

        var sum = NamedSides.Sum(Read(connection, runId, first, last).Select(Take), firstNames: []);
        const string Delete = "DELETE FROM side_counts WHERE run = @runId AND number BETWEEN @first AND @last";
        connection.Execute(
            Delete,
            new
            {
                runId,
                first,
                last,
            }
        );
        Insert(connection, runId, last, SideCodec.Encode(new SideRange(start, end, sum)));
    }

    private static void Insert(DbConnection connection, string runId, long number, byte[] counts) =>
        connection.Execute(
            "INSERT INTO side_counts VALUES (@runId, @number, @counts)",
            new
            {
                runId,
                number,
                counts,
            }
        );
}
