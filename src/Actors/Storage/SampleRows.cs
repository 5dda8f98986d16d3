using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>The table of released samples. A row holds consecutive samples of one epoch.</summary>
internal static class SampleRows
{
    private const int MostInRow = 1 << 13;

    public static List<Row> Pack(string runId, IEnumerable<SampleBatch> batches)
    {
        var rows = new List<Row>();
        foreach (var epoch in batches.GroupBy(batch => batch.Epoch))
        {
            var last = epoch.First().First - 1;
            var samples = epoch.SelectMany(batch => batch.Items).ToArray();
            foreach (var items in samples.Chunk(MostInRow))
            {
                last += items.Length;
                rows.Add(new Row(runId, last, epoch.Key, RecordCodec.EncodeIds(items)));
            }
        }

        return rows;
    }

    public static void Insert(DbConnection connection, List<Row> rows) =>
        connection.Execute("INSERT INTO samples VALUES (@Run, @Last, @Epoch, @Items)", rows);

    public static long Count(DbConnection connection, string runId) =>
        connection.ExecuteScalar<long?>("SELECT max(last) FROM samples WHERE run = @runId", new { runId }) ?? 0;

    public static List<SampleBatch> Read(Database database, string runId, long after, int limit)
    {
        const string Select = """
            SELECT last, epoch, items FROM samples
            WHERE run = @runId AND last > @after AND last < @beyond ORDER BY last
            """;
        var beyond = long.CreateSaturating((Int128)after + limit + MostInRow);
        var range = new
        {
            runId,
            after,
            beyond,
        };
        var rows = database.Read(connection => connection.Query<(long Last, int Epoch, object Items)>(Select, range));
        var batches = rows.Select(row =>
            EndingAt(row.Last, row.Epoch, StoredBlob.Decode("samples", row.Items, RecordCodec.DecodeIds))
        );
        return Ranges.OfSamples(batches, after, limit);
    }

    private static SampleBatch EndingAt(long last, int epoch, int[] items) =>
        new(last + 1 - items.Length, epoch, items);

    internal sealed record Row(string Run, long Last, int Epoch, byte[] Items);
}
