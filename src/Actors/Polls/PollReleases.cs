using DistributedSampler.Actors.Asking;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Polls;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Polls;

/// <summary>Gathers what a poll's next commit will release. To readers a poll has one epoch, of all its items.</summary>
/// <param name="state">The poll, which works ahead of the store.</param>
/// <param name="released">The winners that the store has: none, or all.</param>
internal sealed class PollReleases(PollState state, long released) : IReleases
{
    private const string GivenUp =
        "The draw was given up, since hundreds of further answers did not settle it. "
        + "That happens when voters cannot decide between their favourites.";

    private RunProgress? _last;

    public bool HasNews => Progress() != _last;

    private Poll Poll => state.Poll;

    public AskingRelease Take()
    {
        var progress = Progress();
        var hasNewWinners = progress.SampleCount > (_last?.SampleCount ?? released);
        SampleBatch[] winners = hasNewWinners ? [new SampleBatch(1, 0, [.. Poll.Winners])] : [];
        ItemSetRow[] items = _last is null ? [new ItemSetRow(0, [.. Enumerable.Range(0, progress.EpochItems)])] : [];
        _last = progress;
        return new AskingRelease(progress, winners, items, Snapshot: null);
    }

    private RunProgress Progress()
    {
        var box = Poll.Box;
        var shortfall = Poll.Status == RunStatus.BudgetExhausted ? GivenUp : null;
        var progress = AskingCommits.ProgressOf(Poll.Status, Poll.Answers, state.Finishing, shortfall);
        var turnout = new PollProgress(
            box.Joined,
            box.Voted,
            box.Finished,
            box.VoteCount,
            Poll.IsClosed,
            Poll.Winners.Count
        );
        return progress with
        {
            SampleCount = state.FinalWinners.Count,
            Sampling = Poll.Used,
            EpochItems = Poll.Settings.ItemCount,
            Asking = progress.Asking! with { Poll = turnout },
        };
    }
}
