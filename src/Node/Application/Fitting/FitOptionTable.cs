using DistributedSampler.Core.Faults;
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
            );

    public static LeaderboardOptions Read(GivenOptions given)
    {
        var options = Table.Read(given);
        if (options is { AnchorValue: not null, Anchor: null })
        {
            throw Fault
                .Usage($"{FitSetting.AnchorValue} needs an item to put there.", $"Name it with {FitSetting.Anchor}.")
                .ToException();
        }

        return options;
    }
}
