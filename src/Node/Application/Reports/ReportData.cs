using System.Text.Json;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>All that a report's page shows. What concerns samples is null if the input can give none.</summary>
internal sealed class ReportData(string title, ReportFit fit, FittedBoards boards, ReportSamples? samples)
{
    public string Title => title;

    public string Release { get; } = typeof(ReportData).Assembly.GetName().Version!.ToString(3);

    public ReportFit Fit => fit;

    public string LeaderboardCsv { get; } = CsvOf(boards);

    /// <summary>Why the input cannot be sampled, as when its rows have weights.</summary>
    public string? WhyNoSamples { get; init; }

    public RepeatCommand? Repeat => samples?.Repeat;

    public RunBody? Run => samples?.Run;

    public ChartData? Insight => samples?.Charts;

    public JsonElement? Plan => samples?.Plan;

    public string[]? FirstSamples => samples?.First;

    public long? SamplesInCsv => samples?.CountInCsv;

    public string? SamplesCsv => samples?.Csv;

    private static string CsvOf(FittedBoards boards)
    {
        using var csv = new StringWriter { NewLine = "\n" };
        if (boards.By is null)
            boards.Board.WriteCsv(csv);
        else
            boards.By.WriteCsv(boards.Board, headToHead: false, csv);
        return csv.ToString();
    }
}
