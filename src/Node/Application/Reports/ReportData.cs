using System.Text.Json;
using System.Text.Json.Serialization;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Planning;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>The command that gives a report's samples again.</summary>
/// <param name="Line">For a POSIX shell.</param>
/// <param name="PipedFiles">Names in it that stand for pipes, which cannot be read again.</param>
internal sealed record RepeatCommand(string Line, string[] PipedFiles);

/// <summary>All that a report's page shows.</summary>
internal sealed record ReportData(
    string Title,
    string Release,
    RepeatCommand Repeat,
    RunBody Run,
    [property: JsonPropertyName("insight")] ChartData Charts,
    JsonElement Plan,
    string LeaderboardCsv
)
{
    private const int SamplesShown = 20;
    private const int SamplesKept = 10_000;

    public required string[] FirstSamples { get; init; }

    public required long SamplesInCsv { get; init; }

    public required string SamplesCsv { get; init; }

    /// <param name="title">The page's heading.</param>
    /// <param name="repeat">The command that gives the same samples.</param>
    /// <param name="input">What to sample from.</param>
    /// <param name="dataset">The same comparisons, as a table.</param>
    /// <param name="position">The advantage of the side listed first, if the input tells.</param>
    public static ReportData Of(
        string title,
        RepeatCommand repeat,
        SampleInput input,
        Dataset dataset,
        PositionBias? position
    )
    {
        var planning = Task.Run(() => Assessment.Of(dataset.Table) with { Position = position });
        var (state, samples) = Draw(input);
        var plan = planning.GetAwaiter().GetResult();
        var board = Leaderboard.Of(dataset.Items, plan.YieldLimits.Counts);
        var tally = input.Names.Zip(state.Tally).ToDictionary();

        using var samplesCsv = new StringWriter { NewLine = "\n" };
        using var boardCsv = new StringWriter { NewLine = "\n" };
        var writer = new SampleWriter(samplesCsv, OutputFormat.Csv);
        writer.Begin(state.Settings.Method, input.Spec.Seed);
        samples.ForEach(batch => writer.Write(batch, input.Names));
        board.WriteCsv(boardCsv);

        var charts = ChartData.Of(
            dataset.Items,
            board,
            plan.YieldLimits,
            [.. dataset.Items.Select(item => tally.GetValueOrDefault(item))]
        ) with
        {
            Final = true,
            Model = ModelVerdict.Of(plan.Model),
        };
        var release = typeof(ReportData).Assembly.GetName().Version!.ToString(3);
        return new ReportData(
            title,
            release,
            repeat,
            RunOf(state, input.Spec),
            charts,
            JsonOf(plan, dataset, state.Settings.Count),
            boardCsv.ToString()
        )
        {
            FirstSamples =
            [
                .. samples.SelectMany(batch => batch.Items).Take(SamplesShown).Select(item => input.Names[item]),
            ],
            SamplesInCsv = writer.Written,
            SamplesCsv = samplesCsv.ToString(),
        };
    }

    private static (RunState State, List<SampleBatch> First) Draw(SampleInput input)
    {
        var run = new SequentialRun(input.Spec.FirstState(input.Size), input.Source!);
        var first = new List<SampleBatch>();
        foreach (var item in run.Samples())
        {
            if (first.Count < SamplesKept)
                first.Add(new SampleBatch(first.Count + 1, run.State.Epoch!.Number, [item]));
        }

        return (run.State, first);
    }

    private static RunBody RunOf(RunState state, RunSpec spec) =>
        RunBody.Of(new RunView(spec, new FeedState(state.Input, []), RunProgress.Of(state), new Outbox()));

    private static JsonElement JsonOf(Assessment plan, Dataset dataset, long? count)
    {
        var bytes = new System.Buffers.ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
            new PlanJson(json, dataset.Items).Write(plan, count);
        return JsonElement.Parse(bytes.WrittenSpan);
    }
}
