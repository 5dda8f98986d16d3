using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>A run's leaderboard, and the counts behind it.</summary>
internal sealed record RunEstimate(Learned Learned, LeaderboardOptions Options, Leaderboard Board)
{
    /// <summary>With notes on what the counts leave out.</summary>
    public static RunEstimate Of(Learned learned, LeaderboardOptions options, Leaderboard board) =>
        new(learned, options, board.WithInputNotes(learned.Coverage.Notes(learned.Number)));
}

internal static class RunEstimates
{
    /// <summary>The leaderboard of every comparison acknowledged so far, fitted anew when there are more.</summary>
    public static async Task<RunEstimate> Estimate(this RunGateway runs, string id, LeaderboardOptions options)
    {
        var run = await runs.Stored(id);
        var learned = await runs.Learned(run);
        var board = runs.Cache.Refresh<RunEstimate>(run, known => Refit(known, learned, options)).Board;
        return RunEstimate.Of(learned, options, board);
    }

    /// <summary>The wins of every comparison acknowledged so far.</summary>
    public static async Task<Learned> Learned(this RunGateway runs, RunView run)
    {
        if (run.Progress.Status != RunStatus.Running)
            await WaitForActorToHearOfEnd(runs, run.Spec.Id);
        return await runs.Ask<Learned>(run.Spec.Id, new GetLearned());
    }

    /// <summary>A run's end is in the store first, and whoever has seen that end must get the last counts.</summary>
    private static async Task WaitForActorToHearOfEnd(RunGateway runs, string id)
    {
        while (await runs.Ask<RunView>(id, new GetRun()) is { Progress.Status: RunStatus.Running, Paused: null })
            await Task.Delay(10);
    }

    private static RunEstimate Refit(RunEstimate? known, Learned learned, LeaderboardOptions options)
    {
        var hasSameData = known?.Learned.Number == learned.Number && known.Learned.Names.Length == learned.Names.Length;
        if (hasSameData && known!.Options == options)
            return known;
        var board = Leaderboard.Of(learned.Names, learned.Counts, options with { WarmStart = known?.Board });
        return new RunEstimate(learned, options, board);
    }
}
