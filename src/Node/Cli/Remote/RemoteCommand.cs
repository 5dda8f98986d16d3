using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>One invocation of a <c>runs</c> command.</summary>
/// <param name="Parsed">Its command line.</param>
/// <param name="Given">Its options.</param>
/// <param name="Api">The cluster.</param>
/// <param name="Output">Where to write results.</param>
/// <param name="Cancel">Signalled by Ctrl-C.</param>
internal sealed record RemoteCall(
    ParseResult Parsed,
    GivenOptions Given,
    ApiClient Api,
    TextWriter Output,
    CancellationToken Cancel
)
{
    public OutputFormat Format { get; } = OutputOption.Table.Read(Given);

    public bool IsVerbose => VerboseOption.Table.Read(Given);

    /// <summary>The route of the run that the command names, if it names one.</summary>
    public string Run { get; init; } = "";

    public Task<JsonElement> Send(HttpMethod method, string path, Action<HttpRequestMessage>? prepare = null) =>
        Api.Call(method, path, prepare, Cancel);
}

/// <summary>A command that talks to a node.</summary>
internal sealed class RemoteCommand : Command
{
    public const string Runs = "v1/runs";

    private static readonly Setting Authority = new("ca");

    private static readonly OptionTable<Connection> ConnectionTable = new OptionTable<Connection>(new())
        .Text(
            new Setting("server"),
            "URL",
            $"Any node, or several with commas between them. [default: DSAMPLER_SERVER, or http://{NodeDefaults.Http}]",
            (connection, urls) => connection with { Servers = urls }
        )
        .Text(
            new Setting("token-file"),
            "FILE",
            "Holds the API token. DSAMPLER_TOKEN can hold it instead.",
            (connection, file) => connection with { TokenFile = file }
        )
        .Text(
            Authority,
            "FILE",
            "The authority behind the node's HTTPS certificate. [default: DSAMPLER_CA, or the machine's]",
            (connection, file) => connection with { AuthorityFile = file }
        );

    private readonly Argument<string> _id = new("ID") { Description = "The run, as 'runs start' printed it." };
    private readonly Flags _flags;

    public RemoteCommand(string name, string description, bool namesRun, IEnumerable<OptionDefinition>? options = null)
        : base(name, description)
    {
        if (namesRun)
            Arguments.Add(_id);
        _flags = new Flags(this, OutputOption.And([.. ConnectionTable.Definitions, .. options ?? []]));
    }

    public RemoteCommand Does(Func<RemoteCall, Task> action, params string[] examples)
    {
        SetAction((parsed, cancel) => Run(action, parsed, cancel));
        return this.WithExamples(examples);
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable("DSAMPLER_" + name) is { Length: > 0 } value ? value : null;

    private static Uri Address(string text)
    {
        var withScheme = text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text;
        var isUrl = Uri.TryCreate(withScheme.TrimEnd('/') + "/", UriKind.Absolute, out var url);
        if (isUrl && url!.Scheme is "http" or "https")
            return url;
        throw new UsageException(
            $"--server is {SafeText.Quote(text)}, and must be a URL such as http://{NodeDefaults.Http}."
        );
    }

    private static ApiClient Connect(Connection connection)
    {
        var servers = connection.Servers ?? Variable("SERVER") ?? NodeDefaults.Http;
        var addresses = Array.ConvertAll(servers.Split(',', StringSplitOptions.TrimEntries), Address);
        var token = Secrets.Token(Variable("TOKEN"), connection.TokenFile ?? Variable("TOKEN_FILE"));
        var authorityFile = connection.AuthorityFile ?? Variable("CA");
        var authorities = authorityFile is null ? null : Secrets.Certificates(Authority, authorityFile);
        return new ApiClient(addresses, token, authorities);
    }

    private async Task<int> Run(Func<RemoteCall, Task> action, ParseResult parsed, CancellationToken cancel)
    {
        var given = _flags.Given(parsed);
        using var api = Connect(ConnectionTable.Read(given));
        using var output = StandardOutput.Open();
        var run = Arguments.Contains(_id) ? $"{Runs}/{Uri.EscapeDataString(parsed.GetRequiredValue(_id))}" : "";
        await action(new RemoteCall(parsed, given, api, output, cancel) { Run = run });
        return ExitCode.Done;
    }

    private sealed record Connection(string? Servers = null, string? TokenFile = null, string? AuthorityFile = null);
}
