using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Polls;

/// <summary>What anybody with a poll's link may read of it. Until its end, that follows no answer.</summary>
internal sealed class PollReader(RunGateway runs)
{
    public async Task<RunView> Stored(string id)
    {
        var run = await runs.Stored(id);
        if (run.Spec.Poll is not null)
            return run;
        throw new RejectedException(Rejection.NotFound, "This run is no poll.", "POST /v1/polls starts one.");
    }

    public async Task<BallotBody> Ballot(string id, Vocabulary vocabulary)
    {
        var run = await Stored(id);
        var pictured = run.Spec.Poll!.Pictured.ToHashSet();
        return new BallotBody(run)
        {
            Name = run.Spec.Name,
            Status = run.Progress.Status,
            Items = runs.Names(run).Select((name, item) => new BallotItem(name, pictured.Contains(item))),
            Result = run.Progress.Status == RunStatus.Running ? null : await ResultOf(run, vocabulary),
        };
    }

    public Picture Picture(string id, int item) =>
        PictureRows.Read(runs.Store.Database, id, item)
        ?? throw new RejectedException(Rejection.NotFound, $"Item {item} has no picture.", "The items count from 0.");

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
}
