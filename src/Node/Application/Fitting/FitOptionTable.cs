using DistributedSampler.Core;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>The options of a leaderboard, wherever one is fitted.</summary>
internal static class FitOptionTable
{
    public static OptionTable<LeaderboardOptions> Table { get; } =
        new OptionTable<LeaderboardOptions>(new())
            .Switch(
                FitSetting.Core,
                "Fit only the largest group of items that all beat each other through chains of wins, with no prior.",
                (fit, core) => fit with { Core = core }
            )
            .Number(
                FitSetting.Prior,
                "The precision (1/variance) of a normal prior on each log-strength. "
                    + $"[default: 0, or {Leaderboard.WeakPrior} if no finite maximum exists]",
                prior => prior is >= 0 and <= 1e12,
                "a number from 0 to 1e12",
                (fit, prior) => fit with { Prior = prior }
            )
            .Number(
                FitSetting.Phi,
                "The largest ratio of strengths between two items that were compared.",
                phi => phi >= 1,
                "a number, 1 or more",
                (fit, phi) => fit with { Phi = phi }
            )
            .Word<Scale>(
                FitSetting.Scale,
                "Log-strengths centred on 0, or Elo ratings centred on 1000. [default: log]",
                (fit, scale) => fit with { Scale = scale }
            )
            .Text(
                FitSetting.Anchor,
                "ITEM",
                "Shift all values so that this item has 0, or 1000 Elo. Intervals keep their width.",
                (fit, item) => fit with { Anchor = item }
            )
            .Number(
                FitSetting.AnchorValue,
                "Another value for the anchor, on the chosen scale.",
                value => Math.Abs(value) <= 1e6,
                "a number from -1e6 to 1e6",
                (fit, value) => fit with { AnchorValue = value }
            )
            .Word<Ties>(
                FitSetting.Ties,
                "Drop a tie, count it as half a win for each side, or fit one of two models of ties. [default: drop]",
                (fit, ties) => fit with { Ties = ties }
            )
            .Switch(FitSetting.Advantage, "Fit an advantage of the home, white or first side.", (fit, advantage) =>
                fit with
                {
                    Advantage = advantage,
                }
            );

    /// <summary>The options that need each row, which a live run does not keep.</summary>
    public static OptionTable<LeaderboardOptions> RowTable { get; } =
        new OptionTable<LeaderboardOptions>(new())
            .Word<FeatureScale>(
                FitSetting.FeatureScale,
                "Take a feature as a - b, as (a - b)/(a + b), or as that ratio standardised. [default: difference]",
                (fit, scale) => fit with { FeatureScale = scale }
            )
            .Word<ErrorKind>(
                FitSetting.Errors,
                $"Trust the model for the errors, or find them from the spread of the data. "
                    + $"[default: model, or sandwich with {FitSetting.Cluster}]",
                (fit, errors) => fit with { Errors = errors }
            )
            .Whole(
                FitSetting.Rounds,
                $"How many resamples a bootstrap fits. [default: {LeaderboardOptions.DefaultRounds}]",
                (2, LeaderboardOptions.MostRounds),
                (fit, rounds) => fit with { Rounds = (int)rounds }
            )
            .Switch(
                FitSetting.Drift,
                "Test whether the strengths moved over the rows' dates, and name the items that did.",
                (fit, drift) => fit with { Drift = drift }
            );

    public static LeaderboardOptions Read(GivenOptions given)
    {
        var options = Table.Read(given);
        if (options.FindProblem() is { } problem)
            throw problem.ToException();
        return options;
    }
}
