using System.Globalization;
using DistributedSampler.Core;
using Npgsql;
using Setter = System.Action<Npgsql.NpgsqlConnectionStringBuilder, string, string>;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// The parameters of a PostgreSQL URL. An unknown one is refused, since it may be a misspelt sslmode.
/// </summary>
internal static class PostgresParameters
{
    private const int LongestTimeout = 1024;
    private const string SystemRoots = "system";

    /// <summary>Where two set the same thing, the later wins.</summary>
    private static readonly OrderedDictionary<string, Setter> Setters = new()
    {
        ["user"] = (settings, _, value) => settings.Username = value,
        ["password"] = (settings, _, value) => settings.Password = value,
        ["passfile"] = (settings, _, value) => settings.Passfile = value,
        ["dbname"] = (settings, _, value) => settings.Database = value,
        ["options"] = (settings, _, value) => settings.Options = value,
        ["schema"] = (settings, _, value) => settings.SearchPath = value,
        ["currentSchema"] = (settings, _, value) => settings.SearchPath = value,
        ["fallback_application_name"] = (settings, _, value) => settings.ApplicationName = value,
        ["application_name"] = (settings, _, value) => settings.ApplicationName = value,
        ["connect_timeout"] = (settings, name, value) =>
            settings.Timeout = Math.Min(Whole(name, value), LongestTimeout),
        ["ssl"] = (settings, name, value) => settings.SslMode = IsOn(name, value) ? SslMode.Require : SslMode.Prefer,
        ["sslmode"] = (settings, name, value) => settings.SslMode = Word<SslMode>(name, value),
        ["sslrootcert"] = (settings, _, value) => SetRoots(settings, value),
        ["sslcert"] = (settings, _, value) => settings.SslCertificate = value,
        ["sslkey"] = (settings, _, value) => settings.SslKey = value,
        ["sslpassword"] = (settings, _, value) => settings.SslPassword = value,
        ["sslnegotiation"] = (settings, name, value) => settings.SslNegotiation = Word<SslNegotiation>(name, value),
        ["channel_binding"] = (settings, name, value) => settings.ChannelBinding = Word<ChannelBinding>(name, value),
        ["gssencmode"] = (settings, name, value) => settings.GssEncryptionMode = Word<GssEncryptionMode>(name, value),
        ["krbsrvname"] = (settings, _, value) => settings.KerberosServiceName = value,
        ["load_balance_hosts"] = (settings, _, value) => settings.LoadBalanceHosts = value == "random",
        ["target_session_attrs"] = (_, name, value) => RequireWritable(name, value),
        ["keepalives"] = (settings, name, value) => settings.TcpKeepAlive = IsOn(name, value),
        ["keepalives_idle"] = (settings, name, value) => settings.TcpKeepAliveTime = Whole(name, value),
        ["keepalives_interval"] = (settings, name, value) => settings.TcpKeepAliveInterval = Whole(name, value),
        ["pgbouncer"] = (_, name, value) => RequireDirect(name, value),
    };

    /// <summary>They tune another driver or label the URL, and bear on neither security nor what is stored.</summary>
    private static readonly string[] Idle =
    [
        "client_encoding",
        "connection_limit",
        "keepalives_count",
        "pool_timeout",
        "sslcompression",
        "sslsni",
        "supa",
        "tcp_user_timeout",
    ];

    public static void Apply(NpgsqlConnectionStringBuilder settings, Dictionary<string, string> given)
    {
        if (given.Keys.Except(Setters.Keys).Except(Idle).FirstOrDefault() is { } unknown)
        {
            throw PostgresUrl.Wrong(
                $"the URL's parameter '{unknown}' is not known.",
                $"Leave it out, or use host, port, {string.Join(", ", Setters.Keys)}."
            );
        }

        foreach (var (name, set) in Setters)
        {
            if (given.TryGetValue(name, out var value))
                set(settings, name, value);
        }
    }

    private static void SetRoots(NpgsqlConnectionStringBuilder settings, string file)
    {
        if (file == SystemRoots)
            settings.SslMode = SslMode.VerifyFull;
        else
            settings.RootCertificate = file;
    }

    private static void RequireWritable(string name, string value)
    {
        if (value is not ("any" or "read-write" or "primary"))
            throw Wrong(name, "any, read-write or primary, since a store is written to");
    }

    private static void RequireDirect(string name, string value)
    {
        if (!IsOn(name, value))
            return;
        throw PostgresUrl.Wrong(
            "the URL is that of a pooler, which would drop the settings that make a commit durable.",
            "Use the URL for direct connections to the same database."
        );
    }

    private static bool IsOn(string name, string value) =>
        value switch
        {
            "1" or "true" or "require" => true,
            "0" or "false" => false,
            _ => throw Wrong(name, "true or false"),
        };

    private static int Whole(string name, string value) =>
        int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds)
            ? seconds
            : throw Wrong(name, "a whole number of seconds");

    private static T Word<T>(string name, string value)
        where T : struct, Enum
    {
        var known = Enum.GetNames<T>();
        var bare = value.Replace("-", "", StringComparison.Ordinal);
        if (known.Contains(bare, StringComparer.OrdinalIgnoreCase))
            return Enum.Parse<T>(bare, ignoreCase: true);
        var words = known.Select(System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName);
        throw Wrong(name, $"one of {string.Join(", ", words)}");
    }

    private static InvalidInputException Wrong(string name, string allowed) =>
        PostgresUrl.Wrong($"{name} must be {allowed}.");
}
