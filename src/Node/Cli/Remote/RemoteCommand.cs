using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Hosting;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>One invocation of a <c>runs</c> command.</summary>
/// <param name="Parsed">Its command line.</param>
/// <param name="Api">The cluster.</param>
/// <param name="Run">The route of the run that it names, if it names one.</param>
/// <param name="Format">How to write results.</param>
/// <param name="Output">Where to write them.</param>
/// <param name="Cancel">Signalled by Ctrl-C.</param>
internal sealed record Call(
    ParseResult Parsed,
    ApiClient Api,
    string Run,
    OutputFormat Format,
    TextWriter Output,
    CancellationToken Cancel
)
{
    public Task<JsonElement> Send(HttpMethod method, string path, Action<HttpRequestMessage>? prepare = null) =>
        Api.Call(method, path, prepare, Cancel);
}

/// <summary>A command that talks to a node.</summary>
internal sealed class RemoteCommand : Command
{
    public const string Runs = "v1/runs";

    private readonly Argument<string> _id = new("ID") { Description = "The run, as 'runs start' printed it." };
    private readonly Option<string?> _server = new("--server")
    {
        HelpName = "URL",
        Description =
            $"Any node, or several with commas between them. [default: DSAMPLER_SERVER, or http://{ServeSettings.DefaultHttp}]",
    };
    private readonly Option<string?> _tokenFile = new("--token-file")
    {
        HelpName = "FILE",
        Description = "Holds the API token. DSAMPLER_TOKEN can hold it instead.",
    };
    private readonly Option<string?> _authority = new("--ca")
    {
        HelpName = "FILE",
        Description = "The authority behind the node's HTTPS certificate. [default: DSAMPLER_CA, or the machine's]",
    };
    private readonly Option<OutputFormat> _output = OutputOption.Create();

    public RemoteCommand(string name, string description, bool namesRun)
        : base(name, description)
    {
        if (namesRun)
            Arguments.Add(_id);
    }

    /// <summary>Finishes the command. Call it after adding the command's own options, so that help lists those first.</summary>
    public RemoteCommand Does(Func<Call, Task> action, params string[] examples)
    {
        foreach (var option in (Option[])[_server, _tokenFile, _authority, _output])
            Options.Add(option);
        SetAction(
            async (parsed, cancel) =>
            {
                using var api = Connect(parsed);
                using var output = StandardOutput.Open();
                var run = Arguments.Contains(_id) ? $"{Runs}/{Uri.EscapeDataString(parsed.GetRequiredValue(_id))}" : "";
                await action(new Call(parsed, api, run, parsed.GetValue(_output), output, cancel));
                return ExitCode.Done;
            }
        );
        return this.WithExamples(examples);
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable("DSAMPLER_" + name) is { Length: > 0 } value ? value : null;

    private static Uri Address(string text) =>
        Uri.TryCreate(
            (text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text).TrimEnd('/') + "/",
            UriKind.Absolute,
            out var url
        ) && url.Scheme is "http" or "https"
            ? url
            : throw new UsageException(
                $"--server is {SafeText.Quote(text)}, and must be a URL such as http://{ServeSettings.DefaultHttp}."
            );

    private ApiClient Connect(ParseResult parsed) =>
        new(
            [
                .. (parsed.GetValue(_server) ?? Variable("SERVER") ?? ServeSettings.DefaultHttp)
                    .Split(',', StringSplitOptions.TrimEntries)
                    .Select(Address),
            ],
            Secrets.Token(Variable("TOKEN"), parsed.GetValue(_tokenFile) ?? Variable("TOKEN_FILE")),
            (parsed.GetValue(_authority) ?? Variable("CA")) is { } authority
                ? Secrets.Certificates("--ca", authority)
                : null
        );
}
