using System.Globalization;
using System.Text.RegularExpressions;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using Npgsql;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// Reads a PostgreSQL URL, in libpq's grammar, into Npgsql's settings. No message repeats it, since it may hold a
/// password. <see cref="Uri"/> would refuse several hosts, none, and the folder of a socket.
/// </summary>
internal static partial class PostgresUrl
{
    private const string DebianSockets = "/var/run/postgresql";

    public static bool IsOne(string location) => Scheme().IsMatch(location);

    public static (string ConnectionString, string Description) Read(string location)
    {
        var given = Split(location);
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "dsampler",
            Timeout = Database.TimeoutSeconds / 2,
            CommandTimeout = Database.TimeoutSeconds,
            MaxPoolSize = 20,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        var servers = SetServers(settings, given);
        PostgresParameters.Apply(settings, given);

        // A frozen node must not keep its locks, and a commit must mean the disk has it, whatever the server's
        // default. These come last, so that they win over the URL's own options.
        settings.Options =
            $"{settings.Options} -c idle_in_transaction_session_timeout=5000 -c synchronous_commit=on".TrimStart();
        return (settings.ConnectionString, $"postgres://{servers}/{settings.Database}");
    }

    public static InvalidInputException Wrong(string cause, params Phrase[] remedies) =>
        new Fault($"{RunSetting.State}: {cause}", remedies).ToException();

    /// <summary>Each part of the URL under the name of its parameter. The query wins, as in libpq.</summary>
    private static Dictionary<string, string> Split(string location)
    {
        if (Parts().Match(Scheme().Replace(location, "")) is not { Success: true, Groups: var parts })
            throw Unreadable();

        var servers = parts["servers"].Value.Split(',').Select(server => Server().Match(server)).ToList();
        if (!servers.All(server => server.Success))
            throw Unreadable();

        var given = new Dictionary<string, string>
        {
            ["user"] = parts["user"].Value,
            ["password"] = parts["password"].Value,
            ["host"] = string.Join(',', servers.Select(server => server.Groups["host"].Value)),
            ["port"] = string.Join(',', servers.Select(server => server.Groups["port"].Value)),
            ["dbname"] = parts["database"].Value,
        };
        foreach (var text in parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (Parameter().Match(text) is not { Success: true, Groups: var parameter })
                throw Unreadable();
            given[parameter["name"].Value] = parameter["value"].Value;
        }

        return given
            .Where(part => part.Value.Length > 0)
            .ToDictionary(part => part.Key, part => Uri.UnescapeDataString(part.Value));
    }

    /// <summary>
    /// Takes the hosts and ports out of <paramref name="given"/>, and returns them as a user may see them.
    /// </summary>
    private static string SetServers(NpgsqlConnectionStringBuilder settings, Dictionary<string, string> given)
    {
        given.Remove("host", out var hostList);
        given.Remove("port", out var portList);
        var hosts = (hostList ?? Environment.GetEnvironmentVariable("PGHOST") ?? "").Split(',');
        var ports = Array.ConvertAll((portList ?? "").Split(','), PortOf);
        if (ports.Length != 1 && ports.Length != hosts.Length)
            throw Wrong("the URL must give one port, or one for each host.");

        var socketFolder = Directory.Exists(DebianSockets) ? DebianSockets : "/tmp";
        hosts = Array.ConvertAll(hosts, host => host.Length > 0 ? host : socketFolder);
        var addresses = hosts.Select((host, index) => AddressOf(host, ports[index % ports.Length]));
        var servers = string.Join(',', addresses);
        if (hosts.Length == 1)
        {
            settings.Host = hosts[0];
            settings.Port = ports[0];
            return servers;
        }

        // Only the one that takes writes is of any use, and after a failover that is another.
        settings.Host = servers;
        settings.TargetSessionAttributes = "read-write";
        settings.HostRecheckSeconds = 1;
        return servers;
    }

    private static string AddressOf(string host, int port) =>
        Uri.CheckHostName(host) == UriHostNameType.IPv6 ? $"[{host}]:{port}" : $"{host}:{port}";

    private static int PortOf(string text)
    {
        if (text.Length == 0)
            return NpgsqlConnection.DefaultPort;
        var isPort = ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0;
        return isPort ? port : throw Wrong("the URL's port must be a number from 1 to 65535.");
    }

    private static InvalidInputException Unreadable() =>
        Wrong(
            "the URL cannot be read.",
            "Write it as postgres://user@host:5432/database, with special characters percent-encoded."
        );

    /// <summary>JDBC and SQLAlchemy add their own words to it.</summary>
    [GeneratedRegex(@"^(jdbc:)?postgres(ql)?(\+\w+)?://")]
    private static partial Regex Scheme();

    /// <summary>
    /// An @ in the database is the end of a password with a bare slash, which must not be shown as a name.
    /// </summary>
    [GeneratedRegex(
        @"^((?<user>[^:/?]*)(:(?<password>[^/?]*))?@)?(?<servers>[^@/?]*)(/(?<database>[^@?]*))?(\?(?<query>.*))?\z"
    )]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]\s]*))(:(?<port>[0-9]*))?\z")]
    private static partial Regex Server();

    [GeneratedRegex(@"^(?<name>[A-Za-z_]+)=(?<value>.*)\z")]
    private static partial Regex Parameter();
}
