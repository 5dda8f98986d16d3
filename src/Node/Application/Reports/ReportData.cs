using DistributedSampler.Core;
using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>All that a report's page shows. None of it says where the input lies.</summary>
/// <param name="Title">The page's heading.</param>
/// <param name="Scale">The one that strengths are drawn on.</param>
/// <param name="Fit">The leaderboards.</param>
/// <param name="Leaderboard">The same as a file.</param>
internal sealed record ReportData(string Title, Scale Scale, ReportFit Fit, Download Leaderboard)
{
    public string Release { get; } = typeof(ReportData).Assembly.GetName().Version!.ToString(3);

    /// <summary>Null if the input cannot be sampled.</summary>
    public ReportSamples? Samples { get; init; }

    /// <summary>Why it cannot, as when its rows have weights.</summary>
    public string? WhyNoSamples { get; init; }

    /// <summary>Each pair of the leading items, if that was asked for.</summary>
    public HeadToHeadBody[]? HeadToHead { get; init; }

    /// <summary>Every pair as a file, if that was asked for.</summary>
    public Download? AllPairs { get; init; }

    public IEnumerable<Download> Downloads =>
        new[]
        {
            Leaderboard,
            AllPairs,
            Samples is { Run.SampleCount: > 0 } ? Samples.Download : null,
        }.OfType<Download>();
}
