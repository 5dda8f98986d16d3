using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>The command that gives a report's samples again.</summary>
/// <param name="Line">For a POSIX shell. It names files without their folders.</param>
/// <param name="Preparations">Sentences that say where those files must be.</param>
internal sealed record RepeatCommand(string Line, string[] Preparations);

/// <summary>What a report says of samples: the plan, the run, and the samples themselves.</summary>
internal sealed class ReportSamples
{
    private const int SamplesShown = 20;

    /// <param name="input">What was sampled.</param>
    /// <param name="dataset">The same comparisons, as a table.</param>
    /// <param name="plan">Their assessment.</param>
    /// <param name="draw">The run.</param>
    /// <param name="format">That of the download.</param>
    public ReportSamples(SampleInput input, Dataset dataset, Assessment plan, ReportDraw draw, OutputFormat format)
    {
        Items = dataset.Items;
        Plan = plan;
        HasRankings = !dataset.Table.Rows.IsPairs;
        Run = RunBody.Of(draw.Run);
        Tally = input.Names.Zip(draw.Tally).ToDictionary();
        First = [.. draw.First.SelectMany(batch => batch.Items).Take(SamplesShown).Select(item => input.Names[item])];
        CountInDownload = draw.First.Sum(batch => batch.Items.Length);
        Download = new Download("draws", format, Write(draw, input, format));

        // Samples follow the plain model, so they are charted beside its fit, whatever the leaderboard's.
        var plain = Leaderboard.Of(Items, plan.YieldLimits.Counts);
        long[] counts = [.. Items.Select(item => Tally.GetValueOrDefault(item))];
        Charts = ChartData.Of(Items, plain, plan.YieldLimits, counts);
    }

    public RepeatCommand? Repeat { get; init; }

    /// <summary>The names behind the ids of the plan.</summary>
    public IReadOnlyList<string> Items { get; }

    public Assessment Plan { get; }

    /// <summary>Some rows are rankings or choices among more than two items.</summary>
    public bool HasRankings { get; }

    public RunBody Run { get; }

    public ChartData Charts { get; }

    /// <summary>How often each item was drawn.</summary>
    public Dictionary<string, long> Tally { get; }

    public string[] First { get; }

    public Download Download { get; }

    public int CountInDownload { get; }

    public bool BreaksModel => Plan.Model.IsClearlyViolated || Plan.Position?.IsClear == true;

    public DriftBody? Drift => Plan.Advice?.Drift is { } drift ? DriftBody.Of(drift) : null;

    /// <summary>Among few items nearly all come near the floor, and naming them all would say nothing.</summary>
    public string[] RarestLosers => [.. Charts.Bottlenecks.Take(Math.Max(1, Items.Count / 4))];

    private static string Write(ReportDraw draw, SampleInput input, OutputFormat format)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var writer = new SampleWriter(text, format);
        writer.Begin(input.Spec.Settings.Method, input.Spec.Seed);
        foreach (var batch in draw.First)
            writer.Write(batch, input.Names);
        var run = draw.Run;
        writer.End(run.Progress.Status, run.Progress.Attempts, run.Accounts, run.Guarantee);
        return text.ToString();
    }
}
