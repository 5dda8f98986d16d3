using System.Data.Common;
using Dapper;

namespace DistributedSampler.Actors.Storage;

/// <summary>The picture of an item of a poll.</summary>
internal sealed record Picture(int Item, string MediaType, byte[] Bytes)
{
    public bool IsLike(Picture other) => Item == other.Item && Bytes.SequenceEqual(other.Bytes);
}

/// <summary>The table of pictures. They are written with their poll, and never change.</summary>
internal static class PictureRows
{
    public static string Table(string blob) =>
        $"""
            CREATE TABLE IF NOT EXISTS pictures (
                run TEXT NOT NULL, item BIGINT NOT NULL, media_type TEXT NOT NULL, bytes {blob} NOT NULL,
                PRIMARY KEY (run, item))
            """;

    public static void Insert(DbConnection connection, string runId, IEnumerable<Picture> pictures)
    {
        var rows = pictures.Select(picture => new
        {
            runId,
            picture.Item,
            picture.MediaType,
            picture.Bytes,
        });
        connection.Execute("INSERT INTO pictures VALUES (@runId, @Item, @MediaType, @Bytes)", rows);
    }

    /// <summary>By item. One request brought them all, which bounds their size.</summary>
    public static Picture[] Read(Database database, string runId)
    {
        const string Select = "SELECT item, media_type, bytes FROM pictures WHERE run = @runId ORDER BY item";
        var rows = database.Read(connection =>
            connection.Query<(long Item, string Type, byte[] Bytes)>(Select, new { runId }).AsList()
        );
        return [.. rows.Select(row => new Picture((int)row.Item, row.Type, row.Bytes))];
    }
}
