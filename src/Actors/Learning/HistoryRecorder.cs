using Akka.Actor;
using Akka.Event;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Actors.Learning;

/// <summary>
/// Stores a feed's standings now and then, and only after new votes: an idle feed has no timer here. Its parent tells
/// it each <see cref="FeedState"/>. A failure costs a point of a chart, and so never pauses the run.
/// </summary>
internal sealed class HistoryRecorder : ReceiveActor, IWithTimers
{
    public const int MostItems = 50;

    // A fit takes a few microseconds for each distinct result, so these keep a large feed's points to a few per cent
    // of a core. Timing the fit instead would leave a gap in the chart after every hiccup of the machine.
    private static readonly TimeSpan RestForResult = TimeSpan.FromMicroseconds(100);
    private static readonly TimeSpan RestForItem = TimeSpan.FromMilliseconds(1);

    private static readonly TimeSpan ShortestRest = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestUsualRest = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly Term _term;
    private readonly DateTimeOffset _created;
    private readonly Database _database;
    private FeedState _feed;
    private long _recordedVotes;
    private Phase _phase = Phase.Working;
    private bool _hasEnded;

    public HistoryRecorder(Claimed run, Database database)
    {
        _term = run.Term;
        _created = run.View.Spec.Created;
        _database = database;
        _feed = run.View.Feed;
        Receive<FeedState>(feed =>
        {
            _feed = feed;
            RecordIfDue();
        });
        Receive<Ended>(_ =>
        {
            _hasEnded = true;
            RecordIfDue();
        });
        Receive<Learned>(Store);
        Receive<Found>(found =>
        {
            _recordedVotes = found.Votes;
            Wake();
        });
        Receive<Recorded>(recorded =>
        {
            _recordedVotes = recorded.Votes;
            RestFor(RestAfter(recorded));
            RecordIfDue();
        });
        Receive<Refusal>(refusal => Fail(refusal.Detail));
        Receive<Status.Failure>(failure => Fail(failure.Unwrap().Message));
        Receive<Rested>(_ => Wake());
    }

    private enum Phase
    {
        Idle,
        Working,
        Resting,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>The run's last owner may have gone before it stored its last point.</summary>
    protected override void PreStart() =>
        Context.Offload(() => new Found(HistoryRows.LatestVotes(_database, _term.RunId))).PipeTo(Self);

    /// <summary>The fit that the leaderboard makes, without its errors.</summary>
    private static StandingsPoint PointOf(Learned learned, DateTimeOffset time)
    {
        var items = FittedItems.Of(learned.Names, learned.Counts, coreOnly: false);
        var chances = Fitter.Fit(items.Wins, items.FitterOptionsFor(new LeaderboardOptions())).Probabilities();
        int[] best = [.. Enumerable.Range(0, chances.Length).OrderByDescending(id => chances[id]).Take(MostItems)];
        return new StandingsPoint(time, learned.Number, best, Array.ConvertAll(best, id => (float)chances[id]));
    }

    private void Wake()
    {
        _phase = Phase.Idle;
        RecordIfDue();
    }

    /// <summary>An ended run soon sleeps, so its last point does not wait for the rest to be over.</summary>
    private void RecordIfDue()
    {
        var hasNewVotes = _feed.Arrivals is not null && _feed.Input.Available > _recordedVotes;
        var isFree = _phase == Phase.Idle || (_phase == Phase.Resting && _hasEnded);
        if (!hasNewVotes || !isFree)
            return;

        _phase = Phase.Working;
        Timers.StartSingleTimer(nameof(Rested), new Rested(), Patience);
        Context.Parent.Tell(new GetLearned());
    }

    private void Store(Learned learned)
    {
        var time = _feed.Arrivals!.Last.Time;
        Recorded FitAndStore()
        {
            HistoryRows.Add(_database, _term, PointOf(learned, time));
            return new Recorded(learned.Number, learned.Counts.Rows.Count, learned.Names.Length);
        }

        Context.Offload(FitAndStore).PipeTo(Self);
    }

    private void Fail(string cause)
    {
        _log.Debug("The standings of run {0} were not stored. {1}", _term.RunId, cause);
        RestFor(LongestUsualRest);
    }

    /// <summary>An older feed's points lie further apart, so it needs fewer new ones.</summary>
    private TimeSpan RestAfter(Recorded recorded)
    {
        var spacing = (DateTimeOffset.UtcNow - _created) / HistoryRows.MostPoints;
        var usual = Math.Clamp(spacing.Ticks, ShortestRest.Ticks, LongestUsualRest.Ticks);
        return TimeSpan.FromTicks(usual) + (recorded.Results * RestForResult) + (recorded.Items * RestForItem);
    }

    private void RestFor(TimeSpan time)
    {
        _phase = Phase.Resting;
        Timers.StartSingleTimer(nameof(Rested), new Rested(), time);
    }

    /// <summary>No more votes will come.</summary>
    internal sealed record Ended;

    private sealed record Found(long Votes);

    private sealed record Recorded(long Votes, int Results, int Items);

    private sealed record Rested;
}
