using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Nodes;

namespace DistributedSampler.Node.Hosting;

/// <summary>Finds each setting of <c>serve</c>: in its flag, its DSAMPLER_ variable, or the settings file.</summary>
internal sealed class ServeOptions
{
    private const string Token = "token";

    private readonly Dictionary<string, Option> _options = [];

    public ServeOptions()
    {
        Add("http", "HOST:PORT", $"Where to serve the API and the dashboard. [default: {NodeDefaults.Http}]");
        Add("public-url", "URL", "Where a proxy serves this node, such as https://tools.example/dsampler/.");
        Add("listen", "HOST:PORT", "Where to take connections from other nodes. [default: a free port of 127.0.0.1]");
        Add("advertise", "HOST:PORT", "Where other nodes reach this one, if not at --listen.");
        _options["join"] = new Option<string[]>("--join")
        {
            HelpName = "HOST:PORT",
            Description = "The cluster's nodes, the same on each. The first founds the cluster.",
        };
        Add(
            "state",
            "STORE",
            $"A folder for SQLite, or a postgres:// URL. All nodes need the same. [default: {NodeDefaults.State}]"
        );
        Add("workers", "N", "Threads that sample. [default: the number of cores]");
        Add("token-file", "FILE", "Holds the token that requests must carry. DSAMPLER_TOKEN can hold it instead.");
        Add("tls-cert", "FILE", "This node's certificate for mutual TLS between nodes, as PEM.");
        Add("tls-key", "FILE", "Its private key.");
        Add("tls-ca", "FILE", "The authority that signs the cluster's certificates.");
        Add("https-cert", "FILE", "Serve HTTPS with this certificate, as PEM.");
        Add("https-key", "FILE", "Its private key.");
        _options["insecure"] = new Option<bool>("--insecure")
        {
            Description = "Allow addresses off loopback without a token and mutual TLS.",
        };
        Add("nats", "URL", "The NATS server for nats: sources and for publishing samples.");
        Add("nats-creds", "FILE", "A credentials file for that server.");
        Add("nats-ca", "FILE", "The authority that signs its certificate, as PEM. [default: those of the machine]");
        Add("nats-cert", "FILE", "A client certificate for that server, as PEM.");
        Add("nats-key", "FILE", "Its private key.");
        Add("log-format", "text|json", "How to write the log, which goes to stderr. [default: text]");
        _options["verbose"] = new Option<bool>("--verbose")
        {
            Description = "Log the libraries' events too, with stack traces.",
        };
        Add("settings", "FILE", "A JSON object of these settings, such as {\"http\": \"127.0.0.1:8080\"}.");
    }

    public void AddTo(Command command)
    {
        foreach (var option in _options.Values)
            command.Options.Add(option);
    }

    /// <summary>A lookup by the flag's name without its dashes. Several values are joined by commas.</summary>
    public Func<string, string?> Read(ParseResult parsed)
    {
        string? Given(string name) => FromFlag(parsed, name) ?? FromVariable(name);
        var file = Given("settings") is { } path ? ReadFile(path) : [];

        foreach (var name in (string[])["state", "nats"])
        {
            if (HoldsPassword(FromFlag(parsed, name)))
                Console.Error.WriteLine(
                    $"warning: other users can see the password in --{name}. "
                        + $"Put the URL in DSAMPLER_{name.ToUpperInvariant()} or the settings file."
                );
        }

        return name => Given(name) ?? file.GetValueOrDefault(name);
    }

    private static string? FromVariable(string name)
    {
        var value = Environment.GetEnvironmentVariable("DSAMPLER_" + name.Replace('-', '_').ToUpperInvariant());
        return string.IsNullOrEmpty(value) ? null : value;
    }

    /// <summary>A URL with several hosts, or with none, is beyond <see cref="Uri"/>.</summary>
    private static bool HoldsPassword(string? text) =>
        Regex.IsMatch(text ?? "", "://[^/@]*:[^/]*@|[?&](ssl)?password=");

    private string? FromFlag(ParseResult parsed, string name) =>
        _options.GetValueOrDefault(name) switch
        {
            { } option when parsed.GetResult(option) is null or { Implicit: true } => null,
            Option<string[]> many => string.Join(',', parsed.GetValue(many)!),
            Option<bool> flag => parsed.GetValue(flag).ToString(),
            Option<string?> text => parsed.GetValue(text),
            _ => null,
        };

    private Dictionary<string, string> ReadFile(string path)
    {
        try
        {
            using var stream = InputFiles.Open(path);
            using var json = JsonDocument.Parse(
                stream,
                new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
            );
            if (json.RootElement.ValueKind != JsonValueKind.Object)
                throw new InvalidInputException(
                    $"{path}: the settings must be one JSON object, such as {{\"workers\": 4}}."
                );

            var settings = new Dictionary<string, string>();
            foreach (
                var setting in json
                    .RootElement.EnumerateObject()
                    .Where(setting => setting.Value.ValueKind != JsonValueKind.Null)
            )
            {
                var name = setting.Name.Replace('_', '-');
                if (name != Token && !_options.ContainsKey(name))
                    throw new InvalidInputException(
                        $"{path}: there is no setting {SafeText.Quote(setting.Name)}. "
                            + Spelling.Suggest(name, [Token, .. _options.Keys])
                            + $"The settings are {Token}, {string.Join(", ", _options.Keys)}."
                    );
                settings[name] =
                    setting.Value.ValueKind == JsonValueKind.Array
                        ? string.Join(',', setting.Value.EnumerateArray())
                        : setting.Value.ToString();
            }

            return settings;
        }
        catch (JsonException error)
        {
            // The parser's own message quotes the text, which may be a secret.
            throw new InvalidInputException(
                $"{path}, line {error.LineNumber + 1}: this is not valid JSON. Check its quotes and commas.",
                error
            );
        }
    }

    private void Add(string name, string value, string description) =>
        _options[name] = new Option<string?>("--" + name) { HelpName = value, Description = description };
}
