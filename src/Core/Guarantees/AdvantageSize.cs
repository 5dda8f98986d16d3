using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Core.Guarantees;

/// <summary>What an advantage of the first side does to samples, which take no account of sides.</summary>
/// <param name="FirstWins">The share of the decided games that the first side won.</param>
/// <param name="Distance">The total variation between the fits with and without a term for the advantage.</param>
internal sealed record AdvantageSize(double FirstWins, double Distance)
{
    /// <summary>Null unless one side clearly has an advantage.</summary>
    public static AdvantageSize? IfClear(IReadOnlyList<string> items, SideWins? sides)
    {
        if (sides is null || PositionBias.Of(sides.ByFirst, sides.BySecond) is not { IsClear: true } bias)
            return null;

        // A fixed prior keeps the strengths finite.
        var options = new LeaderboardOptions { Prior = Leaderboard.WeakPrior };
        var counts = WithWinsOfBothSides(sides).ToSideCounts();
        var without = Leaderboard.Of(items, counts, options).Items.ToDictionary(item => item.Item);
        var with = Leaderboard.Of(items, counts, options with { Advantage = true }).Items;
        var distance = with.Sum(item => Math.Abs(item.Probability - without[item.Item].Probability)) / 2;
        return new AdvantageSize(bias.FirstWins, distance);
    }

    /// <summary>If one side won every game its advantage is not finite, so the other is given a single win.</summary>
    private static SideWins WithWinsOfBothSides(SideWins sides)
    {
        static WinCounts OneUpset(WinCounts wins)
        {
            var upset = new WinCountsBuilder();
            upset.AddPair(wins.Rows[0][1], wins.Rows[0][0]);
            return upset.Build(wins.ItemCount);
        }

        if (sides.BySecond.Total == 0)
            return sides with { BySecond = OneUpset(sides.ByFirst) };
        return sides.ByFirst.Total == 0 ? sides with { ByFirst = OneUpset(sides.BySecond) } : sides;
    }
}
