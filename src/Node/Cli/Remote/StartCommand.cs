using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Api;
using DistributedSampler.Node.Cli.Sampling;

namespace DistributedSampler.Node.Cli.Remote;

internal sealed class StartCommand
{
    private readonly Argument<string[]> _sources = new("SOURCE")
    {
        Description =
            "push, nats:STREAM (several feeds may be given), a simulation such as sim:complete,items=8, or a file to upload. [default: push]",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly RunOptions _run = new();
    private readonly Option<string?> _name = new("--name")
    {
        HelpName = "TEXT",
        Description = "A name to know the run by.",
    };
    private readonly Option<string?> _items = new("--items")
    {
        HelpName = "A,B,...",
        Description = "Sample from these items only. [default: a feed's items join as they appear]",
    };
    private readonly Option<string?> _publish = new("--publish")
    {
        HelpName = "SUBJECT",
        Description = "Publish each sample to this NATS subject.",
    };
    private readonly Option<bool> _keepOrder = new("--keep-order")
    {
        Description = "For a file: take its rows in their order.",
    };
    private readonly Option<long?> _minComparisons = Choices.Whole(
        "--min-comparisons",
        "For a file: keep only items with this many decided comparisons.",
        0
    );

    public static RemoteCommand Create()
    {
        var start = new StartCommand();
        var command = new RemoteCommand("start", "Start a run, and print its id.", namesRun: false) { start._sources };
        start._run.AddTo(command);
        foreach (
            var option in (Option[])[start._name, start._items, start._publish, start._keepOrder, start._minComparisons]
        )
            command.Options.Add(option);
        return command.Does(
            start.Run,
            "dsampler runs start push --items tea,coffee,cocoa",
            "dsampler runs start sim:complete,items=64 --count 1000",
            "dsampler runs start nats:VOTES --publish samples.drinks",
            "dsampler runs start votes.csv --seed 7"
        );
    }

    private static bool IsFile(string source) =>
        source != RunSpec.Pushed
        && !source.StartsWith(RunSpec.NatsPrefix, StringComparison.Ordinal)
        && !SimulationSpec.IsSpec(source);

    private async Task Run(Call call)
    {
        string[] sources = call.Parsed.GetValue(_sources) is [_, ..] given ? given : [RunSpec.Pushed];
        if (sources.FirstOrDefault(source => source is ['-', _, ..] && !File.Exists(source)) is { } unknown)
            throw new UsageException($"There is no option {SafeText.Quote(unknown)}.");

        var key = Guid.NewGuid().ToString();
        var run = await (sources.Any(IsFile) ? Upload(call, sources, key) : Start(call, sources, key));
        call.Output.WriteLine(
            call.Format == OutputFormat.Json
                ? run.GetRawText()
                : (call.Format == OutputFormat.Csv ? "id\n" : "") + run.Deserialize<RunBody>(Json.Options)!.Id
        );
    }

    private Task<JsonElement> Start(Call call, string[] sources, string key)
    {
        if (call.Parsed.GetValue(_keepOrder) || call.Parsed.GetValue(_minComparisons) is not null)
            throw new UsageException("--keep-order and --min-comparisons apply to a file only.");

        var wishes = _run.Read(call.Parsed);
        var request = new StartRun
        {
            Sources = sources,
            Items = ReadingFlags.List(call.Parsed, _items, least: 2),
            Method = wishes.Method is { } method ? Words.Of(method) : null,
            Count = wishes.Count,
            Budget = wishes.Budget,
            Seed = wishes.Seed,
            Lanes = wishes.Lanes,
            BlockSize = wishes.BlockSize,
            Epsilon = wishes.Epsilon,
            Delta = wishes.Delta,
            Name = call.Parsed.GetValue(_name),
            Publish = call.Parsed.GetValue(_publish),
        };
        return call.Send(
            HttpMethod.Post,
            RemoteCommand.Runs,
            ApiClient.Body(ApiClient.ToJson(request), "application/json", key)
        );
    }

    private async Task<JsonElement> Upload(Call call, string[] sources, string key)
    {
        var (parsed, wishes) = (call.Parsed, _run.Read(call.Parsed));
        if (
            sources.Length > 1
            || (parsed.GetValue(_items) ?? parsed.GetValue(_publish)) is not null
            || wishes with { Method = null, Seed = null, Count = null, Budget = null } != new RunWishes()
        )
            throw new UsageException(
                "A file must be the only source, and takes --method, --count, --budget, --seed, --name, --keep-order and --min-comparisons only."
            );

        using var body = new MemoryStream();
        await using (var file = InputOptions.Open(sources[0]))
            await file.CopyToAsync(body, call.Cancel);
        (string Name, object? Value)[] query =
        [
            ("name", parsed.GetValue(_name) ?? Path.GetFileName(InputOptions.NameOf(sources[0]))),
            ("method", wishes.Method),
            ("count", wishes.Count),
            ("budget", wishes.Budget),
            ("seed", wishes.Seed),
            ("keep_order", parsed.GetValue(_keepOrder)),
            ("min_comparisons", parsed.GetValue(_minComparisons)),
        ];
        var path =
            "v1/uploads?"
            + string.Join('&', query.Select(part => $"{part.Name}={Uri.EscapeDataString($"{part.Value}")}"));
        return await call.Send(HttpMethod.Post, path, ApiClient.Body(body.ToArray(), "application/octet-stream", key));
    }
}
