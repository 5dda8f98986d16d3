using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace DistributedSampler.Actors.Storage;

/// <summary>Gives a SQLite store's free pages back to the disk.</summary>
internal static class SqliteSpace
{
    /// <summary>It takes effect on a new file, or at the next VACUUM of an older one.</summary>
    public const string AllowShrinking = "PRAGMA auto_vacuum = INCREMENTAL";

    private const int PagesInStep = 256;

    /// <summary>Between deletions, busy runs free and reuse about this much, which is not worth moving.</summary>
    private const long WorkingBytes = 16 << 20;

    /// <param name="database">The store.</param>
    /// <param name="afterDeletion">Whether to give back even a little.</param>
    /// <param name="stop">Ends the work between two steps.</param>
    public static void Shrink(Database database, bool afterDeletion, CancellationToken stop)
    {
        var (free, all, takesSteps) = database.Read(Measure);
        var isMuch = free > all / 4 && (afterDeletion || free > WorkingBytes);

        // A rewrite holds every run up, and needs room for a copy and for its log.
        var isDue = takesSteps
            ? isMuch || (afterDeletion && free > 0)
            : isMuch && new DriveInfo(database.Description).AvailableFreeSpace > 2 * (all - free);
        if (!isDue)
            return;

        if (takesSteps)
        {
            // Other writers get a turn after each step.
            while (!stop.IsCancellationRequested && database.Maintain(TakeStep)) { }
        }
        else
        {
            // A file of format 1 lacks the map of pages that steps need. It is rewritten once, and then has it.
            database.Maintain(connection => connection.Execute($"{AllowShrinking}; VACUUM"));
        }

        database.Maintain(FoldLog);
    }

    /// <summary>
    /// Does work on a full disk, with an empty log before it, and as much room as can be left after it.
    /// </summary>
    public static T Sparingly<T>(DbConnection connection, Func<DbConnection, T> work)
    {
        FoldLog(connection);
        var result = work(connection);
        IfRoom(() =>
        {
            while (Measure(connection).TakesSteps && TakeStep(connection))
                FoldLog(connection);
        });
        FoldLog(connection);
        return result;
    }

    /// <summary>Moves the log into the file and empties it. False if the file has no room to grow.</summary>
    public static bool FoldLog(DbConnection connection) =>
        IfRoom(() => connection.Execute("PRAGMA wal_checkpoint(TRUNCATE)"));

    private static bool IfRoom(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (SqliteException error) when (StoreException.MeansFull(error))
        {
            return false;
        }
    }

    /// <summary>Whether another step is likely to give back more.</summary>
    private static bool TakeStep(DbConnection connection)
    {
        var before = Measure(connection).Free;
        connection.Execute($"PRAGMA incremental_vacuum({PagesInStep})");
        var after = Measure(connection).Free;
        return after > 0 && after < before;
    }

    private static (long Free, long All, bool TakesSteps) Measure(DbConnection connection)
    {
        long Pragma(string name) => connection.ExecuteScalar<long>($"PRAGMA {name}");

        var pageBytes = Pragma("page_size");
        return (Pragma("freelist_count") * pageBytes, Pragma("page_count") * pageBytes, Pragma("auto_vacuum") != 0);
    }
}
