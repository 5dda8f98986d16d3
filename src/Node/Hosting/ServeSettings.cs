using System.Globalization;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using DistributedSampler.Actors.Clustering;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Sources.Nats;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Feeds;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Cli;

namespace DistributedSampler.Node.Hosting;

/// <summary>A node's settings, checked. It is not a record, whose text would show the secrets.</summary>
internal sealed class ServeSettings
{
    private readonly Func<string, string?> _find;

    /// <param name="find">Gives a setting by its name, or null.</param>
    public ServeSettings(Func<string, string?> find)
    {
        _find = find;
        Http = Endpoint("http", find("http") ?? NodeDefaults.Http);
        PublicUrl = find("public-url") is { } publicUrl ? WebAddress("public-url", publicUrl) : null;
        State = find("state") ?? NodeDefaults.State;
        Token = Secrets.Token(find("token"), find("token-file"));
        if (Together("https-cert", "https-key") is [var certificate, var key])
        {
            var setting = new Setting("https-cert");
            Https = Secrets.Certificate(setting, certificate, key);
            HttpsChain = Secrets.Certificates(setting, certificate);
        }

        LogFormat = find("log-format")?.ToLowerInvariant() switch
        {
            null or "text" => LogFormat.Text,
            "json" => LogFormat.Json,
            var other => throw Wrong("log-format", other, "text or json"),
        };
        Cluster = ReadCluster();
        Insecure = Flag("insecure");
        if (!Insecure)
            RequireSecurity();
    }

    public DnsEndPoint Http { get; }

    public Uri? PublicUrl { get; }

    public string State { get; }

    public string? Token { get; }

    public X509Certificate2? Https { get; }

    public X509Certificate2Collection? HttpsChain { get; }

    public LogFormat LogFormat { get; }

    public ClusterSettings Cluster { get; }

    public bool Insecure { get; }

    private static UsageException Wrong(string name, string value, string allowed) =>
        new($"--{name} is {SafeText.Quote(value)}, and must be {allowed}.");

    private static FeedBatch ParseMessage(byte[] body, Action<Fault> notify) =>
        FeedBatchBuilder.Parse(
            new MemoryStream(body),
            "the message",
            new ReadOptions { Notify = notify },
            "upload the table as a file"
        );

    private static bool IsNatsAddress(string server)
    {
        var withScheme = server.Contains("://", StringComparison.Ordinal) ? server : "nats://" + server;
        return Uri.TryCreate(withScheme, UriKind.Absolute, out var url) && url.Scheme is "nats" or "tls";
    }

    private static Uri WebAddress(string name, string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw Wrong(name, text, "a URL such as https://tools.example/dsampler/");

    private static DnsEndPoint Endpoint(string name, string text)
    {
        var colon = text.LastIndexOf(':');
        var host = text[..Math.Max(0, colon)].Trim('[', ']').ToLowerInvariant();
        if (
            Uri.CheckHostName(host) == UriHostNameType.Unknown
            || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
        )
            throw Wrong(name, text, "a host and a port, such as 127.0.0.1:7420");
        return new DnsEndPoint(host == "localhost" ? "127.0.0.1" : host, port);
    }

    private ClusterSettings ReadCluster()
    {
        var listen = Endpoint("listen", _find("listen") ?? "127.0.0.1:0");
        var advertise = _find("advertise") is { } given ? Endpoint("advertise", given) : listen;
        if (
            IPAddress.TryParse(advertise.Host, out var address)
            && (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        )
            throw new UsageException(
                $"Other nodes cannot reach this one at {advertise.Host}. "
                    + "Add --advertise HOST:PORT with its own address."
            );

        var join = (_find("join") ?? "")
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(entry => ClusterSettings.NameOf(Endpoint("join", entry)));

        return new ClusterSettings(listen, advertise, [.. join.Distinct()], ReadWorkers())
        {
            Tls = ReadTls(),
            Feeds = new FeedCatalog([new NatsFeed(ReadNats())], ParseMessage),
            Verbose = Flag("verbose"),
        };
    }

    private int ReadWorkers() =>
        _find("workers") is { } text
            ? (int)OptionValues.Whole(NodeSetting.Workers, text, 0, NodeDefaults.MostWorkers)
            : Environment.ProcessorCount;

    private NodeTls? ReadTls()
    {
        if (Together("tls-cert", "tls-key", "tls-ca") is not [var certificate, var key, var authority])
            return null;
        var tls = new NodeTls(
            Secrets.Certificate(new Setting("tls-cert"), certificate, key),
            Secrets.Certificates(new Setting("tls-ca"), authority)
        );
        return tls.Trusts(tls.Certificate)
            ? tls
            : throw new Core.InvalidInputException(
                $"--tls-cert: {certificate} is out of date, or was not signed by the authority in {authority}. "
                    + "Make a new one with that authority."
            );
    }

    private NatsServer? ReadNats()
    {
        if (_find("nats") is not { } url)
            return null;
        if (!url.Split(',').All(IsNatsAddress))
            throw new UsageException(
                "--nats must be a URL such as nats://127.0.0.1:4222, or several with commas between them."
            );
        if (_find("nats-creds") is { } credentials)
            InputFiles.Open(credentials).Dispose();
        if (_find("nats-ca") is { } authority)
            Secrets.Certificates(new Setting("nats-ca"), authority);
        if (Together("nats-cert", "nats-key") is [var certificate, var key])
            Secrets.Certificate(new Setting("nats-cert"), certificate, key).Dispose();
        return new NatsServer(url)
        {
            CredentialsFile = _find("nats-creds"),
            AuthorityFile = _find("nats-ca"),
            CertificateFile = _find("nats-cert"),
            KeyFile = _find("nats-key"),
        };
    }

    private void RequireSecurity()
    {
        var clusterIsExposed =
            !Addresses.IsLoopback(Cluster.Listen.Host) || !Addresses.IsLoopback(Cluster.Advertise.Host);
        List<string> missing = [];
        if (Token is null && (clusterIsExposed || !Addresses.IsLoopback(Http.Host)))
            missing.Add("an API token (--token-file or DSAMPLER_TOKEN)");
        if (Cluster.Tls is null && clusterIsExposed)
            missing.Add("mutual TLS between nodes (--tls-cert, --tls-key and --tls-ca)");
        if (missing.Count > 0)
            throw new UsageException(
                $"Off loopback a node needs {string.Join(" and ", missing)}. "
                    + "On a network that you trust wholly, --insecure starts it without."
            );
    }

    private bool Flag(string name) =>
        _find(name)?.ToLowerInvariant() switch
        {
            null or "false" or "0" => false,
            "true" or "1" => true,
            var other => throw Wrong(name, other, "true or false"),
        };

    /// <summary>All of these settings, or none.</summary>
    private string[] Together(params string[] names)
    {
        string[] values = [.. names.Select(_find).OfType<string>()];
        return values.Length == 0 || values.Length == names.Length
            ? values
            : throw new UsageException(
                $"{string.Join(", ", names.Select(name => "--" + name))} go together. Give all of them."
            );
    }
}
