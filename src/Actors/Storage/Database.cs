using System.Data.Common;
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

    private Database(string connectionString, string description, bool isSqlite)
    {
        ConnectionString = connectionString;
        Description = description;
        IsSqlite = isSqlite;
        _turn = isSqlite ? new SemaphoreSlim(1) : null;
    }

    /// <summary>May hold a password. Show <see cref="Description"/> instead.</summary>
    public string ConnectionString { get; }

    public string Description { get; }

    public bool IsSqlite { get; }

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
        try
        {
            using DbConnection connection = IsSqlite
                ? new SqliteConnection(ConnectionString)
                : new NpgsqlConnection(ConnectionString);
            connection.Open();
            if (IsSqlite)
                connection.Execute(SqliteSettings);
            return read(connection);
        }
        catch (Exception error)
            when (error is DbException or IOException or TimeoutException or System.Net.Sockets.SocketException)
        {
            throw StoreException.From(error);
        }
    }

    /// <summary>One transaction, on disk when this returns.</summary>
    public T Write<T>(Func<DbConnection, T> write)
    {
        if (_turn?.Wait(TimeSpan.FromSeconds(2 * TimeoutSeconds)) == false)
            throw new StoreException("The store is unavailable: it has been locked for a long time.");
        try
        {
            return Read(connection =>
            {
                using var transaction = connection.BeginTransaction();
                var result = write(connection);
                transaction.Commit();
                return result;
            });
        }
        finally
        {
            _turn?.Release();
        }
    }

    public void Write(Action<DbConnection> write) =>
        Write(connection =>
        {
            write(connection);
            return true;
        });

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
        if (!IsSqlite)
            return;
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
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
                "Name a folder that you can write to."
            );
            throw fault.ToException(error);
        }
    }
}
