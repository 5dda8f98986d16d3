using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>The client of a node's API.</summary>
internal static class RunsCommand
{
    public static Command Create() =>
        new Command("runs", "Start, feed and read runs on a node that 'dsampler serve' has started.")
        {
            StartCommand.Create(),
            new RemoteCommand("list", "List the runs, newest first.", namesRun: false).Does(List, "dsampler runs list"),
            OnRun("status", "Show how far a run has come, and what it waits for.", HttpMethod.Get, ""),
            PushCommand.Create(),
            JudgeCommand.Create(),
            SamplesCommand.Create(),
            TranscriptCommand.Create(),
            Items(),
            OnRun(
                "close",
                "Say that no more comparisons will come, so the run uses what it has and ends.",
                HttpMethod.Post,
                "/close"
            ),
            OnRun("cancel", "Stop a run. Its samples are kept.", HttpMethod.Post, "/cancel"),
            new RemoteCommand("delete", "Delete a run that has ended, with its samples.", namesRun: true).Does(
                call => call.Send(HttpMethod.Delete, call.Run),
                "dsampler runs delete 3f9c2a71b0de"
            ),
        }.WithExamples(
            "id=$(dsampler runs start push)",
            "dsampler runs push $id votes.csv",
            "dsampler runs samples $id --follow"
        );

    private static RemoteCommand OnRun(string name, string description, HttpMethod method, string route) =>
        new RemoteCommand(name, description, namesRun: true, VerboseOption.Table.Definitions).Does(
            async call => RunText.Show(call, await call.Send(method, call.Run + route)),
            $"dsampler runs {name} 3f9c2a71b0de"
        );

    private static RemoteCommand Items()
    {
        var items = new Argument<string[]>("ITEM")
        {
            Description = "The new item set. Without it, the current one is shown.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var command = new RemoteCommand(
            "items",
            "Show or change the items that a run samples from. Leaving one out cuts the running attempts.",
            namesRun: true
        )
        {
            items,
        };
        return command.Does(
            call => call.Parsed.GetValue(items) is [_, ..] chosen ? ChooseItems(call, chosen) : ShowItems(call),
            "dsampler runs items 3f9c2a71b0de tea coffee cocoa"
        );
    }

    private static async Task ChooseItems(RemoteCall call, string[] items)
    {
        var body = ApiClient.Body(ApiClient.ToJson(new ItemList(items)), "application/json");
        RunText.Show(call, await call.Send(HttpMethod.Put, call.Run + "/items", body));
    }

    private static async Task ShowItems(RemoteCall call)
    {
        var epoch = await call.Send(HttpMethod.Get, call.Run + "/items");
        if (call.Format == OutputFormat.Json)
        {
            call.Output.WriteLine(epoch.GetRawText());
            return;
        }

        if (call.Format == OutputFormat.Csv)
            call.Output.WriteLine("item");
        foreach (var item in epoch.Deserialize<EpochBody>(Json.Options)!.Items)
            call.Output.WriteLine(SampleWriter.Spell(item, call.Format));
    }

    private static async Task List(RemoteCall call)
    {
        var list = await call.Send(HttpMethod.Get, RemoteCommand.Runs);
        if (call.Format == OutputFormat.Json)
            call.Output.WriteLine(list.GetRawText());
        else
            RunText.WriteTable(call, list.Deserialize<RunList>(Json.Options)!.Runs);
    }
}
