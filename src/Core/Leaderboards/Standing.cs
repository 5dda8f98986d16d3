using DistributedSampler.Core.Leaderboards.Terms;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>One item's line in a leaderboard.</summary>
internal sealed record Standing
{
    public required string Item { get; init; }

    /// <summary>From 1. Items of equal strength share one.</summary>
    public required int Rank { get; init; }

    /// <summary>One more than the number of items that are clearly stronger.</summary>
    public required int BestRank { get; init; }

    /// <summary>The number of items, less those that are clearly weaker.</summary>
    public required int WorstRank { get; init; }

    public required double LogStrength { get; init; }

    /// <summary>Of the centred log-strength, whatever the anchor. Infinite where no data or prior fix it.</summary>
    public required double StandardError { get; init; }

    public double Lower => LogStrength - (Interval.Reach * StandardError);

    public double Upper => LogStrength + (Interval.Reach * StandardError);

    /// <summary>The log-strength less the anchor's, whose own uncertainty counts here. Null with no anchor.</summary>
    public required Interval? AgainstAnchor { get; init; }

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

    /// <summary>One for the advantage and for each feature.</summary>
    public required IReadOnlyList<Move> Moves { get; init; }
}
