using Microsoft.Data.Sqlite;
using Npgsql;

namespace DistributedSampler.Actors.Storage;

/// <summary>A run cannot write for now. Nothing is lost, and it goes on from its last commit when it can.</summary>
/// <param name="message">Text fit to show a user as it is.</param>
/// <param name="innerException">The failure behind it, if any.</param>
internal sealed class StoreException(string message, Exception? innerException = null)
    : IOException(message, innerException)
{
    public bool IsFull => MeansFull(GetBaseException());

    public static StoreException From(Exception error) =>
        error as StoreException ?? new StoreException($"The store is unavailable: {CauseOf(error)}.", error);

    public static string CauseOf(Exception error) =>
        error.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.');

    /// <summary>SQLite reports a quota, and no room for the index of its log, as errors of I/O.</summary>
    public static bool MeansFull(Exception error) =>
        error
            is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR }
                or PostgresException { SqlState: PostgresErrorCodes.DiskFull };
}
