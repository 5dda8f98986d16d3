using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Formats.Layouts;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Judging;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Remote;

internal sealed class StartCommand
{
    /// <summary>The options that a feed or a simulation takes. A file takes those of an upload.</summary>
    private static readonly IReadOnlyList<OptionDefinition> LiveOptions =
    [
        .. StartRun.Options,
        .. InputRequest.Options.Where(option => option.Setting == SelectionSetting.Items),
    ];

    private static readonly OptionTable<StartRun> AskingTable = new OptionTable<StartRun>(new())
        .Switch(AskSetting.Distinct, "For ask: draw no item twice.", (run, distinct) =>
            run with
            {
                Distinct = distinct,
            }
        )
        .Switch(
            AskSetting.BothOrders,
            "For ask: put each pair both ways round, which squares the odds of the draw.",
            (run, both) => run with { BothOrders = both }
        )
        .Text(
            StartRun.TimeoutSetting,
            "SECONDS",
            "For ask: the time after which a question may go to another judge. [default: 30]",
            (run, seconds) => run with { Timeout = JudgeOptions.ReadTimeout(seconds).TotalSeconds }
        );

    private readonly Argument<string[]> _sources = new("SOURCE")
    {
        Description =
            "push, nats:STREAM (several feeds may be given), a simulation such as sim:complete,items=8, "
            + "a file to upload, or ask followed by a file or folder of items. [default: push]",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static RemoteCommand Create()
    {
        var start = new StartCommand();
        var options = LiveOptions.UnionBy(Uploads.Options, option => option.Name).Concat(AskingTable.Definitions);
        var command = new RemoteCommand("start", "Start a run, and print its id.", namesRun: false, options)
        {
            start._sources,
        };
        return command.Does(
            start.Run,
            "dsampler runs start push --items tea,coffee,cocoa",
            "dsampler runs start sim:complete,items=64 --count 1000",
            "dsampler runs start nats:VOTES --publish samples.drinks",
            "dsampler runs start votes.csv --seed 7",
            "dsampler runs start ask entries.csv --count 3 --distinct"
        );
    }

    /// <summary>Only the node knows its kinds of feed, so any KIND:NAME that names no file is sent to it.</summary>
    private static bool IsFile(string source)
    {
        if (source is RunSpec.Pushed or RunSpec.Ask || SimulationSpec.IsSpec(source))
            return false;
        return !FeedAddress.IsAddress(source) || File.Exists(source);
    }

    /// <summary>The first option given that is among these and not among those.</summary>
    private static Setting? FindOnlyAmong(
        GivenOptions given,
        IEnumerable<OptionDefinition> these,
        IEnumerable<OptionDefinition> those
    ) =>
        these.Select(option => option.Setting).Except(those.Select(option => option.Setting)).FirstOrDefault(given.Has);

    private static Task<JsonElement> Start(RemoteCall call, string[] sources, string key)
    {
        if (FindOnlyAmong(call.Given, Uploads.Options, LiveOptions) is { } forFiles)
            throw Fault.Usage($"{forFiles} applies to a file only.").ToException();

        var asking = AskingTable.Read(call.Given);
        var isAsking = sources[0] == RunSpec.Ask;
        var names = InputRequest.SelectionTable.Read(call.Given).Items;
        var listed = names?.Select(name => new ItemEntry(name)).ToArray();
        var request = new StartRun(RunOptions.Table.Read(call.Given))
        {
            Sources = isAsking ? [RunSpec.Ask] : sources,
            Items = isAsking ? ItemsToAsk(sources[1..], listed, call.Cancel) : listed,
            Distinct = asking.Distinct,
            BothOrders = asking.BothOrders,
            Timeout = asking.Timeout,
            Name = StartRun.NameTable.Read(call.Given),
            Publish = StartRun.PublishTable.Read(call.Given),
        };
        var body = ApiClient.Body(ApiClient.ToJson(request), "application/json", key);
        return call.Send(HttpMethod.Post, RemoteCommand.Runs, body);
    }

    private static ItemEntry[] ItemsToAsk(string[] paths, ItemEntry[]? listed, CancellationToken cancel)
    {
        if (paths.Length == 0 && listed is not null)
            return listed;
        if (paths.Length != 1 || listed is not null)
            throw new UsageException("A run that asks needs its items: one file or folder after 'ask', or --items.");

        var items = ItemLoader.Load(paths[0], FlagVocabulary.Tell, cancel);
        return [.. items.Names.Zip(items.Texts, (name, text) => new ItemEntry(name, text))];
    }

    private static async Task<JsonElement> Upload(RemoteCall call, string[] sources, string key)
    {
        if (sources is not [var path])
            throw new UsageException("A file must be the only source.");
        if (FindOnlyAmong(call.Given, LiveOptions, Uploads.Options) is { } forFeeds)
            throw Fault.Usage($"{forFeeds} does not apply to a file.").ToException();

        // Wrong values and unreadable files are refused here, in the user's own flags.
        RunOptions.Table.Read(call.Given);

        var settings = call.Given.Among(Uploads.Options).All.ToList();
        if (!call.Given.Has(StartRun.NameSetting))
            settings.Add(StartRun.NameSetting.To(Path.GetFileName(InputFiles.NameOf(path))));
        var query = settings.Select(setting => $"{Protocol.FieldName(setting)}={Uri.EscapeDataString(setting.Value!)}");

        using var content = new MemoryStream();
        await using (var file = InputFiles.Open(path))
            await file.CopyToAsync(content, call.Cancel);
        content.Position = 0;
        Uploads.Check(content, InputFiles.NameOf(path), call.Given, FlagVocabulary.Tell, call.Cancel);
        var body = ApiClient.Body(content.ToArray(), "application/octet-stream", key);
        return await call.Send(HttpMethod.Post, "v1/uploads?" + string.Join('&', query), body);
    }

    private async Task Run(RemoteCall call)
    {
        string[] sources = call.Parsed.GetValue(_sources) is [_, ..] given ? given : [RunSpec.Pushed];

        var isAsking = sources[0] == RunSpec.Ask;
        if (!isAsking && FindOnlyAmong(call.Given, AskingTable.Definitions, []) is { } forAsking)
            throw Fault.Usage($"{forAsking} applies only to a run that asks.").ToException();

        var key = Guid.NewGuid().ToString();
        var isUpload = !isAsking && sources.Any(IsFile);
        var run = await (isUpload ? Upload(call, sources, key) : Start(call, sources, key));
        if (call.Format == OutputFormat.Csv)
            call.Output.WriteLine("id");
        call.Output.WriteLine(call.Format == OutputFormat.Json ? run.GetRawText() : run.GetProperty("id").GetString());
    }
}
