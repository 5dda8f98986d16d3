namespace DistributedSampler.Core.Leaderboards;

internal sealed record LeaderboardOptions
{
    /// <summary>Fits only the largest group in which a chain of wins leads from every item to every other.</summary>
    public bool Core { get; init; }

    /// <summary>
    /// The precision of a normal prior on each log-strength. Null means none, or a weak one if no finite maximum exists.
    /// </summary>
    public double? Prior { get; init; }

    /// <summary>The largest ratio of strengths between two items that were compared.</summary>
    public double? Phi { get; init; }

    public Scale Scale { get; init; }

    /// <summary>The item to put at <see cref="AnchorValue"/>, by shifting all.</summary>
    public string? Anchor { get; init; }

    /// <summary>On the chosen scale. Null means a log-strength of 0, which is 1000 Elo.</summary>
    public double? AnchorValue { get; init; }

    /// <summary>An earlier leaderboard of much the same data, to start from. Items are matched by name.</summary>
    public Leaderboard? WarmStart { get; init; }

    /// <summary>The log-strength at which <see cref="AnchorValue"/> puts the anchor.</summary>
    public double AnchorLogStrength =>
        AnchorValue switch
        {
            null => 0,
            { } rating when Scale == Scale.Elo => Elo.ToLogStrength(rating),
            { } logStrength => logStrength,
        };
}

internal enum Scale
{
    Log,
    Elo,
}
