using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using Npgsql;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// Reads a PostgreSQL URL into Npgsql's settings. No message repeats it, since it may hold a password.
/// </summary>
internal static class PostgresUrl
{
    public static bool IsOne(string location) =>
        location.StartsWith("postgres://", StringComparison.Ordinal)
        || location.StartsWith("postgresql://", StringComparison.Ordinal);

    public static (string ConnectionString, string Description) Read(string location)
    {
        if (!Uri.TryCreate(location, UriKind.Absolute, out var url) || url.Host.Length == 0)
        {
            throw Wrong(
                "the URL cannot be read.",
                "Write it as postgres://user@host:5432/database, with special characters percent-encoded."
            );
        }

        var user = url.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = user[0].Length > 0 ? Uri.UnescapeDataString(user[0]) : null,
            Password = user.Length > 1 ? Uri.UnescapeDataString(user[1]) : null,
            ApplicationName = "dsampler",
            Timeout = Database.TimeoutSeconds / 2,
            CommandTimeout = Database.TimeoutSeconds,
            MaxPoolSize = 20,
            GssEncryptionMode = GssEncryptionMode.Disable,

            // A frozen node must not keep its locks,
            // and a commit must mean the disk has it, whatever the server's default.
            Options = "-c idle_in_transaction_session_timeout=5000 -c synchronous_commit=on",
        };
        foreach (var parameter in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = parameter.Split('=', 2);
            var name = parts[0];
            var value = Uri.UnescapeDataString(parts[^1]);
            settings[KeyOf(name)] = name == "sslmode" ? SslModeOf(value) : value;
        }

        return (settings.ConnectionString, $"postgres://{url.Host}:{settings.Port}/{settings.Database}");
    }

    private static string KeyOf(string parameter) =>
        parameter switch
        {
            "sslmode" => "SSL Mode",
            "sslrootcert" => "Root Certificate",
            "sslcert" => "SSL Certificate",
            "sslkey" => "SSL Key",
            "user" => "Username",
            "password" => "Password",
            _ => throw Wrong(
                $"the URL's parameter '{parameter}' is not known.",
                "Use sslmode, sslrootcert, sslcert, sslkey, user or password."
            ),
        };

    private static string SslModeOf(string value)
    {
        var mode = value.Replace("-", "", StringComparison.Ordinal);
        if (!Enum.TryParse<SslMode>(mode, ignoreCase: true, out _))
            throw Wrong("sslmode must be disable, allow, prefer, require, verify-ca or verify-full.");
        return mode;
    }

    private static InvalidInputException Wrong(string cause, params Phrase[] remedies) =>
        new Fault($"{RunSetting.State}: {cause}", remedies).ToException();
}
