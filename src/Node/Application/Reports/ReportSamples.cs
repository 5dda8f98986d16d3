using System.Text.Json;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Planning;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>The command that gives a report's samples again.</summary>
/// <param name="Line">For a POSIX shell.</param>
/// <param name="PipedFiles">Names in it that stand for pipes, which cannot be read again.</param>
internal sealed record RepeatCommand(string Line, string[] PipedFiles);

/// <summary>What a report says of samples: the plan, the run, and the samples themselves.</summary>
internal sealed record ReportSamples(RepeatCommand Repeat, RunBody Run, ChartData Charts, JsonElement Plan)
{
    private const int SamplesShown = 20;
    private const int SamplesKept = 10_000;

    public required string[] First { get; init; }

    public required long CountInCsv { get; init; }

    public required string Csv { get; init; }

    /// <summary>How often each item was drawn.</summary>
    public required Dictionary<string, long> Tally { get; init; }

    /// <param name="repeat">The command that gives the same samples.</param>
    /// <param name="input">What to sample from.</param>
    /// <param name="dataset">The same comparisons, as a table.</param>
    /// <param name="complete">Adds to their assessment what only the input's own columns tell.</param>
    public static ReportSamples Of(
        RepeatCommand repeat,
        SampleInput input,
        Dataset dataset,
        Func<Assessment, Assessment> complete
    )
    {
        var planning = Task.Run(() => complete(Assessment.Of(dataset.Table)));
        var (state, samples) = Draw(input);
        var plan = planning.GetAwaiter().GetResult();
        var tally = input.Names.Zip(state.Tally).ToDictionary();

        using var csv = new StringWriter { NewLine = "\n" };
        var writer = new SampleWriter(csv, OutputFormat.Csv);
        writer.Begin(state.Settings.Method, input.Spec.Seed);
        samples.ForEach(batch => writer.Write(batch, input.Names));

        var first = samples.SelectMany(batch => batch.Items).Take(SamplesShown);
        var planJson = JsonOf(plan, dataset, state.Settings.Count);
        return new ReportSamples(repeat, RunOf(state, input.Spec), ChartsOf(dataset, plan, tally), planJson)
        {
            First = [.. first.Select(item => input.Names[item])],
            CountInCsv = writer.Written,
            Csv = csv.ToString(),
            Tally = tally,
        };
    }

    /// <summary>
    /// Samples follow the plain model, so they are charted beside its fit, whatever the leaderboard's.
    /// </summary>
    private static ChartData ChartsOf(Dataset dataset, Assessment plan, Dictionary<string, long> tally)
    {
        var plain = Leaderboard.Of(dataset.Items, plan.YieldLimits.Counts);
        long[] counts = [.. dataset.Items.Select(item => tally.GetValueOrDefault(item))];
        var charts = ChartData.Of(dataset.Items, plain, plan.YieldLimits, counts);
        return charts with { Final = true, Model = ModelVerdict.Of(plan.Model), Rows = [] };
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
            new PlanJson(json, dataset.Items, PageVocabulary.Instance).Write(plan, count);
        return JsonElement.Parse(bytes.WrittenSpan);
    }
}
