using System.Diagnostics;
using Akka.Event;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Sources;

/// <summary>Logs what befalls one feed of a run: each problem once, and spoilt messages as totals.</summary>
/// <param name="log">The node's.</param>
/// <param name="runId">The run.</param>
/// <param name="stored">The feed's mark when this node began to read it.</param>
internal sealed class FeedLog(ILoggingAdapter log, string runId, FeedMark stored)
{
    /// <summary>A sender that gets every message wrong must not flood the log.</summary>
    private static readonly TimeSpan TimeBetweenTotals = TimeSpan.FromSeconds(10);

    private readonly Stopwatch _sinceTotals = new();
    private FeedMark _latest = stored with { Problem = null };
    private FeedMark _totalled = stored;

    public void Note(FeedMark mark)
    {
        if (mark.Problem is not null && mark.Problem != _latest.Problem)
            log.Warning("Run {0} cannot read {1}. {2}", runId, mark.Source, mark.Problem);
        if (mark.Problem is null && _latest.Problem is not null)
            log.Info("Run {0} reads {1} again.", runId, mark.Source);
        if (mark.Rewinds > _latest.Rewinds)
            Warn(mark, $"it was rolled back or made anew, and is read on from sequence {mark.Position + 1}.");
        _latest = mark;

        if (!_sinceTotals.IsRunning || _sinceTotals.Elapsed > TimeBetweenTotals || mark.IsDrained)
            NoteTotals(mark);
    }

    private void NoteTotals(FeedMark mark)
    {
        void Total(long count, string what)
        {
            if (count == 0)
                return;
            Warn(mark, $"{count:N0} {(count == 1 ? "message was" : "messages were")} {what}");
            _sinceTotals.Restart();
        }

        Total(mark.Lost - _totalled.Lost, "lost, having been removed before the run read them.");
        Total(mark.Malformed - _totalled.Malformed, $"left out as malformed. {mark.LastMalformed}");
        Total(mark.Doubtful - _totalled.Doubtful, $"taken, but perhaps not read as meant. {mark.LastWarning}");
        _totalled = mark;
    }

    private void Warn(FeedMark mark, string what) => log.Warning("Run {0}, {1}: {2}", runId, mark.Source, what);
}
