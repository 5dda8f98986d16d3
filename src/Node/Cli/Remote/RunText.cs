using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Polls;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Polls;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Cli.Sampling;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>Writes the status of runs, as a node gave it.</summary>
internal static class RunText
{
    public static void WriteTable(RemoteCall call, IEnumerable<RunBody> runs)
    {
        if (call.Format == OutputFormat.Csv)
        {
            call.Output.WriteLine("id,status,method,sample_count,read,source,name");
            foreach (var row in runs.Select(CellsOf))
                call.Output.WriteLine(string.Join(',', row.Select(SafeText.ForCsv)));
            return;
        }

        var table = new TextTable(
            "id",
            "status",
            new("method", 1),
            "samples>",
            new("read>", 3),
            new("source", 2),
            "name",
            new("caveats") { Wraps = true }
        );
        foreach (var run in runs)
            table.Add([.. CellsOf(run), string.Join(", ", run.Guarantee?.Caveats.Select(caveat => caveat.Code) ?? [])]);
        table.Write(call.Output, Screen.OutputWidth);
    }

    public static void Show(RemoteCall call, JsonElement json)
    {
        var run = json.Deserialize<RunBody>(Json.Options)!;
        if (call.Format == OutputFormat.Json)
            call.Output.WriteLine(json.GetRawText());
        else if (call.Format == OutputFormat.Csv)
            WriteTable(call, [run]);
        else
            call.Output.WriteLine(string.Join('\n', Describe(run, call.IsVerbose).Select(SafeText.ForTerminal)));
    }

    private static string CaveatMark(RunBody run) => run.Guarantee?.Caveats.Length > 0 ? ", with caveats" : "";

    private static string[] CellsOf(RunBody run)
    {
        var status = run.Paused is null ? Words.Of(run.Status) : "paused";
        var method = Words.Of(run.Method);
        return [run.Id, status, method, $"{run.SampleCount}", $"{run.Comparisons.Read}", run.Source, run.Name];
    }

    private static IEnumerable<string> Details(RunBody run)
    {
        yield return SampleSummary.Describe(run.Comparisons);
        if (run.CostPerSample is { } cost)
            yield return $"Cost: {cost:#,0.#} comparisons a sample.";
        yield return run.Phase == Phase.WarmUp
            ? $"Learning before epoch {run.Epoch}."
            : $"Epoch {run.Epoch} holds {run.EpochItems:N0} of {run.ItemCount:N0} items.";
    }

    private static string Describe(PollBody poll)
    {
        var stage = poll.Stage switch
        {
            PollStage.Open => "that is open",
            PollStage.Finishing => "that is closed, and needs more answers to finish its draw",
            _ => "that has ended",
        };
        var seed = poll.Seed is null ? $"The seed's hash is {poll.SeedHash}." : $"The seed is {poll.Seed}.";
        return $"A poll of {SafeText.Counted(poll.Voters, "voter")} {stage}. {seed}";
    }

    private static IEnumerable<string> Describe(RunBody run, bool verbose)
    {
        var name = run.Name.Length > 0 ? $" ({run.Name})" : "";
        yield return $"Run {run.Id}{name}: {Words.Of(run.Status)}{CaveatMark(run)}. "
            + (
                run.Poll is { } poll
                    ? Describe(poll)
                    : $"Source {run.Source}, method {Words.Of(run.Method)}, seed {run.Seed}."
            );

        var ofCount = run.Count is { } count ? $" of {count:N0}" : "";
        yield return $"{run.SampleCount:N0}{ofCount} drawn, and {SafeText.Counted(run.Comparisons.Read, "vote")} read.";
        foreach (var detail in verbose ? Details(run) : [])
            yield return detail;
        foreach (var caveat in run.Guarantee is null ? [] : SampleSummary.Caveats(run.Guarantee))
            yield return caveat;
        if (run.Paused is not null)
            yield return $"Paused. {run.Paused}";
        else if (run is { Status: RunStatus.Running, Flow: { } flow })
            yield return $"{flow.State}. {flow.Text} {flow.Advice}".TrimEnd();
        if (run.WaitingFor.Length > 0 && run.Flow is null or { Reason: "items" })
        {
            yield return $"Waiting for comparisons of {SafeText.QuoteSome(run.WaitingFor)}. "
                + "'dsampler runs items' can retire an item, which adds a caveat.";
        }

        if (run is { Asking: { } asking, Poll: null, Status: RunStatus.Running })
            yield return $"Judges have {SafeText.Counted(asking.QuestionsOut, "question")}.";
        if (run.Asking?.Shortfall is { } shortfall)
            yield return shortfall;
        if (run.CutAttempts > 0)
            yield return $"Retiring items cut {SafeText.Counted(run.CutAttempts, "attempt")}.";
        foreach (var feed in run.Feeds)
        {
            var counts = $"at sequence {feed.Position:N0}, {feed.Malformed:N0} malformed, {feed.Lost:N0} lost";
            yield return $"{feed.Source}: {counts}. {feed.Problem ?? feed.LastMalformed}".TrimEnd();
            if (feed.Doubtful > 0)
                yield return $"{feed.Source}: {feed.Doubtful:N0} taken with a warning. {feed.LastWarning}";
        }

        if (run.Publish is { } publish)
            yield return $"Published {publish.Published:N0} to {publish.Subject}. {publish.Problem}".TrimEnd();
    }
}
