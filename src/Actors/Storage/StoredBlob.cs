using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Storage;

/// <summary>A row of one run cannot be read. Unlike a <see cref="StoreException"/>, waiting does not mend it.</summary>
/// <param name="table">Where the row is.</param>
/// <param name="innerException">The failure behind it, if any.</param>
internal sealed class DamagedRunException(string table, Exception? innerException = null)
    : IOException(Describe(table), innerException)
{
    public static string Describe(string table) =>
        $"A row of this run in the store's table {table} is damaged. {RunView.DamageRemedy}";
}

internal static class StoredBlob
{
    /// <summary>The one column of each row, whatever its type: SQLite lets any column hold any.</summary>
    public static IEnumerable<object> Query(DbConnection connection, string select, object parameters)
    {
        using var rows = connection.ExecuteReader(select, parameters);
        while (rows.Read())
            yield return rows.GetValue(0);
    }

    /// <summary>
    /// Damaged bytes may parse, and then fail in any way. <see cref="InvalidDataException"/> is left to say that
    /// they come from a later release.
    /// </summary>
    public static T Decode<T>(string table, object? blob, Func<byte[], T> decode)
    {
        try
        {
            return decode((byte[])blob!);
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            throw new DamagedRunException(table, error);
        }
    }
}
