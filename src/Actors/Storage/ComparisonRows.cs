using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Actors.Storage;

/// <summary>The table of comparisons that have not been used yet. A row holds a range of positions.</summary>
internal static class ComparisonRows
{
    private const int MostInRow = 1 << 16;

    /// <summary>Call it before the transaction, which in SQLite would hold up every other run meanwhile.</summary>
    public static List<Row> Pack(string runId, IComparisonSource source, long start, long count)
    {
        var rows = new List<Row>();
        for (var offset = 0L; offset < count; offset += MostInRow)
        {
            var block = source.Read(offset, (int)Math.Min(MostInRow, count - offset));
            var first = start + offset;
            rows.Add(new Row(runId, first + block.Count, first, RecordCodec.EncodeBlock(block)));
        }

        return rows;
    }

    public static void Insert(DbConnection connection, List<Row> rows) =>
        connection.Execute("INSERT INTO comparisons VALUES (@Run, @Ending, @Start, @Block)", rows);

    public static Block? Read(Database database, string runId, long start, int count)
    {
        const string Select = """
            SELECT start, block FROM comparisons
            WHERE run = @runId AND ending > @start AND ending < @beyond ORDER BY ending
            """;
        var range = new
        {
            runId,
            start,
            beyond = start + count + MostInRow,
        };
        var rows = database.Read(connection => connection.Query<(long Start, object Block)>(Select, range));
        var blocks = rows.Select(row =>
            (row.Start, StoredBlob.Decode("comparisons", row.Block, RecordCodec.DecodeBlock))
        );
        return Ranges.OfComparisons(blocks, start, count);
    }

    public static void DeleteUpTo(DbConnection connection, string runId, long position) =>
        connection.Execute(
            "DELETE FROM comparisons WHERE run = @runId AND ending <= @position",
            new { runId, position }
        );

    internal sealed record Row(string Run, long Ending, long Start, byte[] Block);
}
