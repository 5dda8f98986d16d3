using System.Data.Common;
using Dapper;

namespace DistributedSampler.Actors.Storage;

/// <summary>The picture of an item of a poll.</summary>
internal sealed record Picture(int Item, string MediaType, byte[] Bytes);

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

    public static Picture? Read(Database database, string runId, int item)
    {
        const string Select = "SELECT media_type, bytes FROM pictures WHERE run = @runId AND item = @item";
        var rows = database.Read(connection =>
            connection.Query<(string, byte[])>(Select, new { runId, item }).AsList()
        );
        return rows is [var (mediaType, bytes)] ? new Picture(item, mediaType, bytes) : null;
    }
}
