using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Polls;

/// <summary>
/// What anybody with a poll's link may read of it. Until its end, that follows no answer. A whole audience reads at
/// once, so they share each read of the store, whose connections the votes need.
/// </summary>
internal sealed class PollReader(RunGateway runs, PollDirectory polls)
{
    /// <summary>Its progress may be a second old.</summary>
    public async Task<RunView> Find(string id) =>
        await polls.Find(id)
        ?? throw new RejectedException(
            Rejection.NotFound,
            $"There is no poll {SafeText.Quote(id)}.",
            "GET /v1/runs lists the runs, and polls are among them."
        );

    public async Task<BallotBody> Ballot(string id, Vocabulary vocabulary)
    {
        await Find(id);
        var run = await runs.Ask<RunView>(id, new GetRun());
        var pictured = run.Spec.Poll!.Pictured.ToHashSet();
        return new BallotBody(run)
        {
            Name = run.Spec.Name,
            Status = run.Progress.Status,
            Items = runs.Names(run).Select((name, item) => new BallotItem(name, pictured.Contains(item))),
            Result = run.Progress.Status == RunStatus.Running ? null : await SharedResult(run, vocabulary),
        };
    }

    public async Task<Picture> Picture(string id, int item)
    {
        var run = await Find(id);
        var pictures = runs.Cache.Refresh<Picture[]>(run, known => known ?? PictureRows.Read(runs.Store.Database, id));
        return Array.Find(pictures, picture => picture.Item == item)
            ?? throw new RejectedException(
                Rejection.NotFound,
                $"Item {item} has no picture.",
                "The items count from 0."
            );
    }

    private Task<PollResult> SharedResult(RunView run, Vocabulary vocabulary)
    {
        // Late answers still reach the leaderboard.
        var basis = (run.Progress.Status, run.Progress.SampleCount, run.Accounts.Read);
        Reading Refresh(Reading? known) =>
            known is { Result.IsFaulted: false } && known.Basis == basis
                ? known
                : new Reading(basis, Task.Run(() => ResultOf(run, vocabulary)));

        return runs.Cache.Refresh<Reading>(run, Refresh).Result;
    }

    private async Task<PollResult> ResultOf(RunView run, Vocabulary vocabulary)
    {
        var names = runs.Names(run);
        var winners = runs.Store.ReadSamples(run.Spec.Id, 0, names.Count).SelectMany(batch => batch.Items);
        var estimate = await runs.Estimate(run.Spec.Id, new LeaderboardOptions());
        return new PollResult
        {
            Winners = winners.Select(item => names[item]),
            Voters = run.Progress.Asking?.Poll?.Voted ?? 0,
            Answers = run.Accounts.Read,
            Shortfall = run.Progress.Asking?.Shortfall,
            Guarantee = GuaranteeBody.Of(run.Guarantee),
            Leaderboard = LeaderboardBody.Of(estimate.Board, vocabulary),
        };
    }

    private sealed record Reading((RunStatus, long, long) Basis, Task<PollResult> Result);
}
