using System.ComponentModel;
using DistributedSampler.Actors.Learning;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Following;

internal sealed record HistoryPoint(
    [property: Description("When the last of its votes came.")] DateTimeOffset At,
    [property: Description("The decided comparisons so far.")] long Votes
);

internal sealed record HistorySeries(
    string Item,
    [property: Description("At each point, its chance of being chosen from all; null if it was not in the top 50.")]
        float?[] Probabilities
);

/// <summary>A feed's items, and its standings over time.</summary>
internal sealed record FeedHistory
{
    public const int DefaultSeries = 6;
    public const int MostSeries = HistoryRecorder.MostItems;

    private const int MostNamed = 1000;

    [Description("The first 1,000 of the items that samples are drawn among, or will be.")]
    public required string[] Items { get; init; }

    [Description("How many such items there are.")]
    public required int ItemCount { get; init; }

    [Description("At most 120 moments, oldest first, spread over the feed's life.")]
    public required HistoryPoint[] Points { get; init; }

    [Description("The items that lead at the last point, the best first.")]
    public required HistorySeries[] Series { get; init; }

    /// <summary>It needs only the store, so it answers while the run is paused or moving.</summary>
    public static async Task<FeedHistory> Of(RunGateway runs, string id, int seriesCount)
    {
        var run = await runs.Stored(id);
        if (run.Spec.Kind != InputKind.Feed)
        {
            throw new RejectedException(
                Rejection.Conflict,
                "Only a feed has standings over time, and this run is not one.",
                "Read its estimate instead."
            );
        }

        // A point may know of items that came after the run was read.
        var points = HistoryRows.Read(runs.Store.Database, id);
        run = await runs.Stored(id);
        var names = runs.Names(run);
        var items = SampledItems(runs, run, names);
        var leaders = points.LastOrDefault()?.Items.Take(seriesCount) ?? [];
        return new FeedHistory
        {
            Items = [.. items.Take(MostNamed)],
            ItemCount = items.Count,
            Points = [.. points.Select(point => new HistoryPoint(point.Time, point.Votes))],
            Series = [.. leaders.Select(item => new HistorySeries(names[item], ChancesOf(item, points)))],
        };
    }

    private static List<string> SampledItems(RunGateway runs, RunView run, IReadOnlyList<string> names)
    {
        if (RunGateway.LatestEpoch(run) >= 0 && run.Progress.EpochItems > 0)
            return [.. runs.Epoch(run, null).Items];
        return [.. run.Spec.AdmitsNewItems ? names : names.Take(run.Spec.DeclaredItems)];
    }

    private static float?[] ChancesOf(int item, List<StandingsPoint> points)
    {
        float? ChanceAt(StandingsPoint point) =>
            Array.IndexOf(point.Items, item) is >= 0 and var place ? point.Chances[place] : null;

        return [.. points.Select(ChanceAt)];
    }
}
