using System.Collections.Immutable;
using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts.Encoding;

namespace DistributedSampler.Actors.Storage;

/// <summary>The items that are sampled from an epoch on.</summary>
internal sealed record ItemSetRow(int Epoch, int[] Items);

/// <summary>The tables of a run's items: their names by id, and each change of the set that is sampled.</summary>
internal static class ItemRows
{
    public static void InsertNames(DbConnection connection, string runId, int firstId, IReadOnlyList<string> names)
    {
        if (names.Count == 0)
            return;
        var row = new
        {
            runId,
            firstId,
            names = RecordCodec.EncodeNames(names),
        };
        connection.Execute("INSERT INTO items VALUES (@runId, @firstId, @names)", row);
    }

    public static ImmutableList<string> ReadNames(DbConnection connection, string runId)
    {
        var rows = StoredBlob.Query(
            connection,
            "SELECT names FROM items WHERE run = @runId ORDER BY first",
            new { runId }
        );
        return [.. rows.SelectMany(names => StoredBlob.Decode("items", names, RecordCodec.DecodeNames))];
    }

    public static void InsertSets(DbConnection connection, string runId, IEnumerable<ItemSetRow> sets)
    {
        var rows = sets.Select(set => new
        {
            runId,
            set.Epoch,
            items = RecordCodec.EncodeIds(set.Items),
        });
        connection.Execute("INSERT INTO epochs VALUES (@runId, @Epoch, @items) ON CONFLICT DO NOTHING", rows);
    }

    public static int[]? ReadSet(DbConnection connection, string runId, int epoch)
    {
        const string Select =
            "SELECT items FROM epochs WHERE run = @runId AND number <= @epoch ORDER BY number DESC LIMIT 1";
        var items = connection.ExecuteScalar(Select, new { runId, epoch });
        return items is null ? null : StoredBlob.Decode("epochs", items, RecordCodec.DecodeIds);
    }
}
