namespace DistributedSampler.Core.Leaderboards;

/// <summary>One item's line in a leaderboard.</summary>
internal sealed record Standing
{
    /// <summary>A 95% interval reaches this many standard errors to each side.</summary>
    public const double Reach = 1.959963984540054;

    public required string Item { get; init; }

    /// <summary>From 1. Items of equal strength share one.</summary>
    public required int Rank { get; init; }

    /// <summary>One more than the number of items that are clearly stronger.</summary>
    public required int BestRank { get; init; }

    /// <summary>The number of items, less those that are clearly weaker.</summary>
    public required int WorstRank { get; init; }

    public required double LogStrength { get; init; }

    /// <summary>Of the log-strength centred on zero, whatever the anchor. Infinite where the data say nothing and no prior does.</summary>
    public required double StandardError { get; init; }

    public double Lower => LogStrength - (Reach * StandardError);

    public double Upper => LogStrength + (Reach * StandardError);

    /// <summary>The estimate of D: the chance of being chosen from all the items.</summary>
    public required double Probability { get; init; }

    /// <summary>The chance of beating the anchor, or with none an item of average log-strength.</summary>
    public required double WinProbability { get; init; }

    public required double Comparisons { get; init; }

    public required double Wins { get; init; }

    /// <summary>From 1, the largest first. No chain of comparisons links two groups.</summary>
    public required int Group { get; init; }

    /// <summary>Any of the words in <see cref="Leaderboards.Marks"/>.</summary>
    public required IReadOnlyList<string> Marks { get; init; }
}

/// <summary>The reasons for which the data alone do not fix an item's strength.</summary>
internal static class Marks
{
    public const string Unbeaten = "unbeaten";
    public const string Winless = "winless";
    public const string Uncompared = "uncompared";
    public const string Disconnected = "disconnected";

    /// <summary>It has wins and losses, but its chains of wins lead only to the core or only from it.</summary>
    public const string OneWay = "one-way";

    public static string[] Of(double wins, double losses, bool isConnected, bool isInCore) =>
        (wins > 0, losses > 0, isConnected) switch
        {
            (false, false, _) => [Uncompared],
            (true, false, true) => [Unbeaten],
            (true, false, false) => [Unbeaten, Disconnected],
            (false, true, true) => [Winless],
            (false, true, false) => [Winless, Disconnected],
            (true, true, false) => [Disconnected],
            _ => isInCore ? [] : [OneWay],
        };
}
