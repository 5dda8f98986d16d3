using System.Data.Common;
using Dapper;
using DistributedSampler.Core;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace DistributedSampler.Actors.Storage;

/// <summary>Connections to a SQLite folder or a PostgreSQL database, and the little in which their SQL differs.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "dsampler.db";

    private const int TimeoutSeconds = 10;

    // SQLite has one writer at a time and makes the others sleep. Queueing this process's writers here is far quicker.
    private readonly SemaphoreSlim? _turn;

    private Database(string connectionString, string description, bool isSqlite)
    {
        (ConnectionString, Description, IsSqlite) = (connectionString, description, isSqlite);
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
        if (
            location.StartsWith("postgres://", StringComparison.Ordinal)
            || location.StartsWith("postgresql://", StringComparison.Ordinal)
        )
            return Postgres(location);
        if (location.Contains("://", StringComparison.Ordinal) || string.IsNullOrWhiteSpace(location))
            throw new InvalidInputException(
                "--state takes a folder, or a URL such as postgres://user@host:5432/database."
            );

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
            throw new InvalidInputException(
                $"--state: the folder {location} cannot be made. {error.Message} Name a folder that you can write to.",
                error
            );
        }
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
                connection.Execute(
                    "PRAGMA busy_timeout = 2000; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216"
                );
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

    private static Database Postgres(string location)
    {
        // No message below repeats the URL, which may hold a password.
        if (!Uri.TryCreate(location, UriKind.Absolute, out var url) || url.Host.Length == 0)
            throw new InvalidInputException(
                "--state: the URL cannot be read. Write it as postgres://user@host:5432/database, with special characters percent-encoded."
            );

        var user = url.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = user[0].Length > 0 ? Uri.UnescapeDataString(user[0]) : null,
            Password = user.Length > 1 ? Uri.UnescapeDataString(user[1]) : null,
            ApplicationName = "dsampler",
            Timeout = TimeoutSeconds / 2,
            CommandTimeout = TimeoutSeconds,
            MaxPoolSize = 20,
            GssEncryptionMode = GssEncryptionMode.Disable,

            // A frozen node must not keep its locks, and a commit must mean the disk has it, whatever the server's default.
            Options = "-c idle_in_transaction_session_timeout=5000 -c synchronous_commit=on",
        };
        foreach (
            var pair in url
                .Query.TrimStart('?')
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
            SetParameter(settings, pair[0], Uri.UnescapeDataString(pair[^1]));
        return new Database(
            settings.ConnectionString,
            $"postgres://{url.Host}:{settings.Port}/{settings.Database}",
            isSqlite: false
        );
    }

    private static void SetParameter(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        var key = name switch
        {
            "sslmode" => "SSL Mode",
            "sslrootcert" => "Root Certificate",
            "sslcert" => "SSL Certificate",
            "sslkey" => "SSL Key",
            "user" => "Username",
            "password" => "Password",
            _ => throw new InvalidInputException(
                $"--state: the URL's parameter '{name}' is not known. Use sslmode, sslrootcert, sslcert, sslkey, user or password."
            ),
        };
        if (
            name == "sslmode"
            && !Enum.TryParse<SslMode>(
                value = value.Replace("-", "", StringComparison.Ordinal),
                ignoreCase: true,
                out _
            )
        )
            throw new InvalidInputException(
                "--state: sslmode must be disable, allow, prefer, require, verify-ca or verify-full."
            );
        settings[key] = value;
    }
}
