using DistributedSampler.Contracts;

namespace DistributedSampler.Node.Application.Following;

/// <summary>Judges a feed's silence against its own habits, since one feed's outage is another's usual gap.</summary>
internal sealed class VoteRhythm(Arrivals arrivals, DateTimeOffset now)
{
    /// <summary>With fewer arrivals than this a feed has no habits, and so cannot be said to have stopped.</summary>
    private const int FewestForHabit = 12;

    private const int GapsUntilQuiet = 6;
    private const int GapsInBreak = 10;

    /// <summary>Votes that come at random leave such a gap with a chance of under 1 in 100,000.</summary>
    private const int GapsUntilStopped = 25;

    private static readonly TimeSpan LeastUntilQuiet = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LeastUntilStopped = TimeSpan.FromMinutes(2);

    public TimeSpan Silence => Longest(TimeSpan.Zero, now - arrivals.Last.Time);

    public bool IsQuiet => Silence > Longest(LeastUntilQuiet, GapsUntilQuiet * arrivals.UsualGap);

    public bool HasStopped =>
        arrivals.Recent.Length >= FewestForHabit
        && Silence > Longest(LeastUntilStopped, GapsUntilStopped * arrivals.UsualGap, 2 * arrivals.LongestPause);

    public double VotesPerMinute
    {
        get
        {
            if (IsQuiet)
                return 0;

            // Votes that have only just begun, or begun again, all came in this minute.
            var recent = arrivals.Recent;
            var first = FirstSinceBreak();
            if (first == recent.Length - 1)
                return arrivals.Last.Votes - (first == 0 ? 0 : recent[first - 1].Votes);

            // The wait for the next batch is not a slowing down, until it is longer than usual.
            var start = recent[first];
            var gap = (recent[^1].Time - start.Time) / (recent.Length - 1 - first);
            var span = Longest(arrivals.Last.Time - start.Time, now - start.Time - gap);
            return (arrivals.Last.Votes - start.Votes) / span.TotalMinutes;
        }
    }

    private static TimeSpan Longest(params TimeSpan[] times) => times.Max();

    /// <summary>The index of the recent arrival that ended the last break, which would hide the present rate.</summary>
    private int FirstSinceBreak()
    {
        var recent = arrivals.Recent;
        TimeSpan[] gaps = [.. recent.Zip(recent.Skip(1), (before, after) => after.Time - before.Time)];
        var median = gaps.Order().ElementAtOrDefault((gaps.Length - 1) / 2);
        return 1 + Array.FindLastIndex(gaps, gap => gap > GapsInBreak * median);
    }
}
