using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Api;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>The client of a node's API.</summary>
internal static class RunsCommand
{
    public static Command Create() =>
        new Command("runs", "Start, feed and read runs on a node that 'dsampler serve' has started.")
        {
            StartCommand.Create(),
            new RemoteCommand("list", "List the runs, newest first.", namesRun: false).Does(List, "dsampler runs list"),
            OnRun("status", "Show a run's samples, accounts and what it waits for.", HttpMethod.Get, ""),
            PushCommand.Create(),
            SamplesCommand.Create(),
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
        new RemoteCommand(name, description, namesRun: true).Does(
            async call => Show(call, await call.Send(method, call.Run + route)),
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
            async call =>
            {
                if (call.Parsed.GetValue(items) is [_, ..] chosen)
                {
                    Show(
                        call,
                        await call.Send(
                            HttpMethod.Put,
                            call.Run + "/items",
                            ApiClient.Body(ApiClient.ToJson(new ItemList(chosen)), "application/json")
                        )
                    );
                    return;
                }

                var epoch = await call.Send(HttpMethod.Get, call.Run + "/items");
                var names = epoch
                    .GetProperty("items")
                    .EnumerateArray()
                    .Select(item => Sampling.SampleWriter.Spell(item.GetString()!, call.Format));
                call.Output.WriteLine(
                    call.Format == OutputFormat.Json
                        ? epoch.GetRawText()
                        : string.Join('\n', call.Format == OutputFormat.Csv ? names.Prepend("item") : names)
                );
            },
            "dsampler runs items 3f9c2a71b0de tea coffee cocoa"
        );
    }

    private static async Task List(Call call)
    {
        var list = await call.Send(HttpMethod.Get, RemoteCommand.Runs);
        if (call.Format == OutputFormat.Json)
            call.Output.WriteLine(list.GetRawText());
        else
            WriteTable(call, list.Deserialize<RunList>(Json.Options)!.Runs);
    }

    private static void WriteTable(Call call, IEnumerable<RunBody> runs)
    {
        var rows = runs.Select(run =>
            (string[])
                [
                    run.Id,
                    run.Paused is null ? Words.Of(run.Status) : "paused",
                    Words.Of(run.Method),
                    $"{run.SampleCount}",
                    $"{run.Comparisons.Read}",
                    run.Source,
                    run.Name,
                ]
        );
        if (call.Format == OutputFormat.Csv)
        {
            call.Output.WriteLine(
                string.Join(
                    '\n',
                    rows.Select(row => string.Join(',', row.Select(SafeText.ForCsv)))
                        .Prepend("id,status,method,sample_count,read,source,name")
                )
            );
            return;
        }

        var table = new TextTable("id", "status", "method", "samples>", "read>", "source", "name");
        foreach (var row in rows)
            table.Add(row);
        table.Write(call.Output);
    }

    private static void Show(Call call, JsonElement json)
    {
        var run = json.Deserialize<RunBody>(Json.Options)!;
        if (call.Format == OutputFormat.Csv)
            WriteTable(call, [run]);
        else
            call.Output.WriteLine(
                call.Format == OutputFormat.Json
                    ? json.GetRawText()
                    : string.Join('\n', Describe(run).Select(SafeText.ForTerminal))
            );
    }

    private static IEnumerable<string> Describe(RunBody run)
    {
        var used = run.Comparisons;
        yield return $"Run {run.Id}{(run.Name.Length > 0 ? $" ({run.Name})" : "")}: {Words.Of(run.Status)}. Source {run.Source}, method {Words.Of(run.Method)}, seed {run.Seed}.";
        yield return $"Samples: {run.SampleCount:N0}{(run.Count is { } count ? $" of {count:N0}" : "")}{(run.CostPerSample is { } cost ? $", at {cost:#,0.#} comparisons each" : "")}.";
        yield return Sampling.SampleSummary.Describe(
            new Core.Accounts(used.Learning, used.Sampling, used.Unused, used.Skipped)
        );
        yield return run.Phase == Phase.WarmUp
            ? $"Learning before epoch {run.Epoch}."
            : $"Epoch {run.Epoch} holds {run.EpochItems:N0} of {run.ItemCount:N0} items.";
        if (run.Paused is not null)
            yield return $"Paused. {run.Paused}";
        if (run.WaitingFor.Length > 0)
            yield return $"Waiting for comparisons of {SafeText.QuoteSome(run.WaitingFor)}. 'dsampler runs items' can retire an item.";
        if (run.CutAttempts > 0)
            yield return $"Retiring items cut {SafeText.Counted(run.CutAttempts, "attempt")}.";
        foreach (var feed in run.Feeds)
            yield return $"{feed.Source}: at sequence {feed.Position:N0}, {feed.Malformed:N0} malformed, {feed.Lost:N0} lost. {feed.Problem ?? feed.LastMalformed}".TrimEnd();
        if (run.Publish is { } publish)
            yield return $"Published {publish.Published:N0} to {publish.Subject}. {publish.Problem}".TrimEnd();
    }
}
