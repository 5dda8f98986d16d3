using System.Collections.Immutable;

namespace DistributedSampler.Contracts;

/// <summary>A moment at which votes were stored, and how many the feed had then, ties included.</summary>
internal sealed record Arrival(DateTimeOffset Time, long Votes);

/// <summary>
/// The rhythm of a feed's votes. It is stored with the votes themselves, so it costs no write of its own and no
/// failover loses it. No sample depends on it.
/// </summary>
/// <param name="Recent">A few of the latest arrivals, oldest first, and some seconds apart at least.</param>
/// <param name="Last">The very latest.</param>
internal sealed record Arrivals(ImmutableArray<Arrival> Recent, Arrival Last)
{
    public const int MostKept = 16;

    /// <summary>A long pause that does not recur within so many times its length was an outage, not a habit.</summary>
    private const int PauseMemory = 10;

    private static readonly TimeSpan Spacing = TimeSpan.FromSeconds(5);

    /// <summary>The longest silence that votes have come back from, such as a night.</summary>
    public TimeSpan LongestPause { get; init; }

    /// <summary>When a pause of about that length last ended.</summary>
    public DateTimeOffset LongestPauseSeen { get; init; } = DateTimeOffset.UnixEpoch;

    /// <summary>Between the recent arrivals; zero while there is only one.</summary>
    public TimeSpan UsualGap => (Recent[^1].Time - Recent[0].Time) / Math.Max(1, Recent.Length - 1);

    public static Arrivals After(Arrivals? before, Arrival arrival) =>
        before is null ? new Arrivals([arrival], arrival) : before.With(arrival);

    private Arrivals With(Arrival arrival)
    {
        // The clock of a run's new node may be behind that of its last.
        if (arrival.Time < Last.Time)
            arrival = arrival with { Time = Last.Time };

        var isApart = arrival.Time - Recent[^1].Time >= Spacing;
        var recent = isApart ? [.. Recent.TakeLast(MostKept - 1), arrival] : Recent;
        var next = this with { Recent = recent, Last = arrival };

        var pause = arrival.Time - Last.Time;
        var isForgotten = arrival.Time - LongestPauseSeen > PauseMemory * LongestPause;
        if (pause > LongestPause || isForgotten)
            return next with { LongestPause = pause, LongestPauseSeen = arrival.Time };
        return 2 * pause >= LongestPause ? next with { LongestPauseSeen = arrival.Time } : next;
    }
}
