using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// Connections to a SQLite folder or a PostgreSQL database, and the little in which their SQL differs.
/// </summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "dsampler.db";

    public const int TimeoutSeconds = 10;

    private const string SqliteSettings =
        "PRAGMA busy_timeout = 2000; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216";

    // SQLite has one writer at a time and makes the others sleep.
    // Queueing this process's writers here is far quicker.
    private readonly SemaphoreSlim? _turn;
    private readonly DiskReserve? _reserve;
    private int _blockedThreads;

    private Database(string connectionString, string description, bool isSqlite)
    {
        ConnectionString = connectionString;
        Description = description;
        IsSqlite = isSqlite;
        _turn = isSqlite ? new SemaphoreSlim(1) : null;
        _reserve = isSqlite ? new DiskReserve(description) : null;
    }

    /// <summary>May hold a password. Show <see cref="Description"/> instead.</summary>
    public string ConnectionString { get; }

    public string Description { get; }

    public bool IsSqlite { get; }

    /// <summary>The threads that are using a connection, or waiting for one or for their turn to write.</summary>
    public int BlockedThreads => Volatile.Read(ref _blockedThreads);

    /// <summary>For SQLite alone.</summary>
    public string FilePath => Path.Combine(Description, FileName);

    public string Blob => IsSqlite ? "BLOB" : "BYTEA";

    /// <summary>Milliseconds since 1970 by the database's clock, which all nodes share.</summary>
    public string Now =>
        IsSqlite
            ? "CAST(unixepoch('subsec') * 1000 AS INTEGER)"
            : "CAST(extract(epoch FROM clock_timestamp()) * 1000 AS BIGINT)";

    /// <summary>Connects to nothing yet, but makes the folder if it is missing.</summary>
    public static Database At(string location)
    {
        if (PostgresUrl.IsOne(location))
        {
            var (connectionString, description) = PostgresUrl.Read(location);
            return new Database(connectionString, description, isSqlite: false);
        }

        if (!location.Contains("://", StringComparison.Ordinal) && !string.IsNullOrWhiteSpace(location))
            return InFolder(location);

        var fault = new Fault(
            $"{RunSetting.State} takes a folder, or a URL such as postgres://user@host:5432/database."
        );
        throw fault.ToException();
    }

    public T Read<T>(Func<DbConnection, T> read)
    {
        Interlocked.Increment(ref _blockedThreads);
        try
        {
            using var connection = NewConnection();
            connection.Open();
            if (IsSqlite)
                connection.Execute(SqliteSettings);
            return read(connection);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Explain(error);
        }
        finally
        {
            Interlocked.Decrement(ref _blockedThreads);
        }
    }

    /// <summary>One transaction, on disk when this returns.</summary>
    public T Write<T>(Func<DbConnection, T> write) => Maintain(connection => Commit(connection, write));

    public void Write(Action<DbConnection> write) => Write(Returning(write));

    /// <summary>A small write that leads out of a full disk, and so may use the room that is kept for that.</summary>
    public T WriteEvenIfFull<T>(Func<DbConnection, T> write) =>
        MaintainEvenIfFull(connection => Commit(connection, write));

    public void WriteEvenIfFull(Action<DbConnection> write) => WriteEvenIfFull(Returning(write));

    /// <summary>Takes a turn among this process's writers, and begins no transaction.</summary>
    public T Maintain<T>(Func<DbConnection, T> work) => TakeTurn(() => Read(work));

    public T MaintainEvenIfFull<T>(Func<DbConnection, T> work)
    {
        try
        {
            return Maintain(work);
        }
        catch (StoreException error) when (error.IsFull && IsSqlite)
        {
            return WithReserve(work);
        }
    }

    /// <summary>It keeps the turn throughout, or the runs that wait for room would take the reserve.</summary>
    public T WithReserve<T>(Func<DbConnection, T> work) =>
        TakeTurn(() => _reserve!.Lend(() => Read(connection => SqliteSpace.Sparingly(connection, work))));

    public void TopUpReserve() => _reserve?.TopUp();

    /// <summary>Words a failure of this store, and sees to it that the next try can do better.</summary>
    public StoreException Explain(Exception error)
    {
        var cause = error.GetBaseException();

        // A session stays read-only after its database no longer is, or on a server that is no longer the primary.
        // The journal draws on the same pool.
        if (cause is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
            ClearPool();

        if (
            cause
            is not SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB }
        )
            return StoreException.From(error);
        return new StoreException(
            $"The store's file {FilePath} is damaged, cut short or not a database ({StoreException.CauseOf(error)}). "
                + "Restore the store from a backup, or move the file away to begin a new one.",
            error
        );
    }

    /// <summary>Gives the journal, which has connections of its own, a turn among this process's writers.</summary>
    public async Task InTurn(Func<Task> write)
    {
        await (_turn?.WaitAsync() ?? Task.CompletedTask);
        try
        {
            await write();
        }
        finally
        {
            _turn?.Release();
        }
    }

    /// <summary>Closing SQLite's last connection folds its write-ahead log into the file.</summary>
    public void Dispose()
    {
        if (IsSqlite)
            ClearPool();
    }

    private static bool IsFailure(Exception error) =>
        error is (DbException or IOException or TimeoutException or SocketException) and not DamagedRunException;

    private static Func<DbConnection, bool> Returning(Action<DbConnection> write) =>
        connection =>
        {
            write(connection);
            return true;
        };

    private static T Commit<T>(DbConnection connection, Func<DbConnection, T> write)
    {
        using var transaction = connection.BeginTransaction();
        var result = write(connection);
        transaction.Commit();
        return result;
    }

    private static Database InFolder(string location)
    {
        try
        {
            var folder = Directory.CreateDirectory(location).FullName;
            var settings = new SqliteConnectionStringBuilder
            {
                DataSource = Path.Combine(folder, FileName),
                DefaultTimeout = TimeoutSeconds,
            };
            return new Database(settings.ConnectionString, folder, isSqlite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var fault = new Fault(
                $"{RunSetting.State}: the folder {location} cannot be made. {error.Message}",
                File.Exists(location)
                    ? $"If that file is a backup, put it in an empty folder as {FileName}, and name the folder."
                    : "Name a folder that you can write to."
            );
            throw fault.ToException(error);
        }
    }

    private T TakeTurn<T>(Func<T> work)
    {
        Interlocked.Increment(ref _blockedThreads);
        var hasTurn = _turn?.Wait(TimeSpan.FromSeconds(2 * TimeoutSeconds)) ?? true;
        Interlocked.Decrement(ref _blockedThreads);
        if (!hasTurn)
            throw new StoreException("The store is unavailable: it has been locked for a long time.");
        try
        {
            return work();
        }
        finally
        {
            _turn?.Release();
        }
    }

    private void ClearPool()
    {
        using var connection = NewConnection();
        if (connection is SqliteConnection sqlite)
            SqliteConnection.ClearPool(sqlite);
        else
            NpgsqlConnection.ClearPool((NpgsqlConnection)connection);
    }

    private DbConnection NewConnection() =>
        IsSqlite ? new SqliteConnection(ConnectionString) : new NpgsqlConnection(ConnectionString);
}
