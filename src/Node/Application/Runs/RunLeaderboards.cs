using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>
/// A run's leaderboard as a fit of its input gives it: with ties, sides, and items that only ever tied.
/// </summary>
internal static class RunLeaderboards
{
    private const int MostTries = 5;

    public static async Task<RunEstimate> FullEstimate(this RunGateway runs, string id, LeaderboardOptions options)
    {
        for (var tries = 0; tries < MostTries; tries++)
        {
            // Ties count as skipped, so a run that has skipped nothing has none.
            var run = await runs.Stored(id);
            var skipped = run.Feed.Input.Skipped;
            if (skipped == 0 && !NeedsSides(options))
                return await runs.Estimate(id, options);

            var learned = await runs.Learned(run);
            if (
                (learned.Coverage.IsCutShort && NeedsSides(options))
                || (learned.Coverage.SharesSets && options.HasTerms)
            )
                throw TooManyResults(options);

            var fitted = runs.Cache.Refresh<Fitted>(run, known => Refit(known, runs, run, learned, options));
            if (fitted.Board is not null)
                return RunEstimate.Of(learned, options, fitted.Board);
        }

        throw new RejectedException(
            Rejection.Unavailable,
            "Comparisons arrive so fast that their wins and their sides could not be read as of one moment.",
            "Try again shortly."
        );
    }

    private static bool NeedsSides(LeaderboardOptions options) => options.Ties != Ties.Drop || options.Advantage;

    private static Fitted Refit(
        Fitted? known,
        RunGateway runs,
        RunView run,
        Learned learned,
        LeaderboardOptions options
    )
    {
        var input = new InputSize(learned.Number, learned.Names.Length, run.Feed.Input.Skipped);
        var hasSameInput = known?.Board is not null && known.Input == input;
        if (hasSameInput && known!.Options == options)
            return known;

        var stored = hasSameInput
            ? known!.Stored
            : StoredSides.Read(runs.Store.Database, run.Spec.Id, learned.Number, learned.Names);
        if (!stored.AreKept && NeedsSides(options))
            throw NotKept(options);

        // Only an advantage or a tie term needs the wins and the sides to be of one moment.
        var board = stored.IsExact || !options.HasTerms ? Fit(learned.Counts, stored.Sides, options) : null;
        return new Fitted(input, options, stored, board);
    }

    private static Leaderboard Fit(WinCounts wins, NamedSides sides, LeaderboardOptions options)
    {
        if (sides.Names.Count > Limits.Items)
            throw new InvalidInputException($"With those that only tied, there are over {Limits.Items:N0} items.");
        if (options.HasTerms)
            return Leaderboard.Of(sides.Names, sides.Counts.WithNeutralWinsOf(wins), options);
        if (options.Ties == Ties.Half)
            wins = wins.Merge(sides.Counts.HalvedTies());
        return Leaderboard.Of(sides.Names, wins, options);
    }

    private static Setting SideSetting(LeaderboardOptions options) =>
        options.Advantage ? FitSetting.Advantage : options.TiesSetting;

    /// <summary>All the ties and sides beside a part of the wins would give wrong terms.</summary>
    private static RejectedException TooManyResults(LeaderboardOptions options) =>
        new(
            Rejection.Conflict,
            $"This run has more different results than it can keep, and {SideSetting(options)} needs them all.",
            $"Leave out {SideSetting(options)}, or fit a file of the comparisons."
        );

    private static RejectedException NotKept(LeaderboardOptions options)
    {
        var setting = SideSetting(options);
        return new RejectedException(
            Rejection.Conflict,
            $"This run keeps only who won, and {setting} needs its ties and sides. "
                + $"Runs that an earlier release started lack them, and so do runs that ask their own questions.",
            $"Leave out {setting}, or give the comparisons to a new run."
        );
    }

    private sealed record InputSize(long Decided, int Items, long Skipped);

    private sealed record Fitted(InputSize Input, LeaderboardOptions Options, StoredSides Stored, Leaderboard? Board);
}
