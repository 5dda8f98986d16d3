using System.ComponentModel;
using DistributedSampler.Formats.Previews;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Reports;

namespace DistributedSampler.Node.Application.Files;

internal sealed record FilePreview
{
    [Description("The first 200. None for a format without columns, or if no header was found.")]
    public required PreviewColumn[] Columns { get; init; }

    public required PreviewRow[] Rows { get; init; }

    [Description("The first comparisons in words, where they do not each come from one row.")]
    public required string[] Comparisons { get; init; }

    [Description("The parameters that choose this very reading.")]
    public required Dictionary<string, string> Reading { get; init; }
}

internal sealed record FileLeaderboard
{
    [Description("Its rows are on the log scale.")]
    public required ReportFit Fit { get; init; }

    [Description("How the file was read, and why that may not be what was meant.")]
    public required Advice[] Reading { get; init; }

    [Description("What a reader must know before trusting the leaderboard.")]
    public required Advice[] Notes { get; init; }
}

internal sealed record FileForecast
{
    [Description("Whether the comparisons can give any sample at all.")]
    public required bool CanSample { get; init; }

    [Description("About how many samples an upload with the same parameters gives.")]
    public required double ExpectedSamples { get; init; }

    [Description("The first 100 items outside the largest linked group.")]
    public required string[] Unlinked { get; init; }

    [Description("The first 100 items that the rest never beat.")]
    public required string[] Unbeaten { get; init; }

    [Description("Values of min_comparisons that would give more samples.")]
    public required Threshold[] MinComparisons { get; init; }

    [Description("What the plain model leaves out, and the data clearly have.")]
    public required Advice[] Suggestions { get; init; }
}
