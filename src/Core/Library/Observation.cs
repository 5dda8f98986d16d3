using DistributedSampler.Core.Data;

namespace DistributedSampler.Core;

/// <summary>How a game ended.</summary>
public enum GameResult
{
    /// <summary>The home, white or first side won.</summary>
    FirstWon,

    /// <summary>The other side won.</summary>
    SecondWon,

    /// <summary>Neither won.</summary>
    Tie,
}

/// <summary>
/// A comparison with what richer fits need of it: its sides, voter, date and so on. Make one with
/// <see cref="Game"/>, <see cref="Choice"/> or <see cref="Ranking"/>, and add the rest with a <c>with</c> expression.
/// </summary>
public sealed record Observation
{
    private Observation(ObservationKind kind, string[] items)
    {
        Kind = kind;
        Items = Array.AsReadOnly(items);
    }

    /// <summary>A game's first and second, a choice's winner and then its losers, or a ranking's best first.</summary>
    public IReadOnlyList<string> Items { get; }

    /// <summary>How a game ended. For a choice or a ranking, the first of the items won.</summary>
    public GameResult Result { get; private init; }

    /// <summary>How many independent comparisons it stands for.</summary>
    public long Count { get; init; } = 1;

    /// <summary>What each of them counts for in a fit. Sampling takes no weight but 1.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Whether no side of a game had the advantage.</summary>
    public bool IsNeutral { get; init; }

    /// <summary>Who made it, or whatever else errors are to be clustered by.</summary>
    public string? Voter { get; init; }

    /// <summary>Its group in <see cref="Comparisons.FitByCategory"/>.</summary>
    public string? Category { get; init; }

    /// <summary>When it happened.</summary>
    public DateTimeOffset? Date { get; init; }

    /// <summary>By name, what each side of a game had of something, such as the length of its answer.</summary>
    public IReadOnlyDictionary<string, (double First, double Second)>? Features { get; init; }

    internal ObservationKind Kind { get; }

    /// <summary>A comparison of two items whose sides were settled before the result.</summary>
    /// <param name="first">The home, white or first side.</param>
    /// <param name="second">The other side.</param>
    /// <param name="result">How it ended.</param>
    /// <returns>The observation.</returns>
    public static Observation Game(string first, string second, GameResult result)
    {
        if (!Enum.IsDefined(result))
            throw new InvalidInputException($"A game's result must be FirstWon, SecondWon or Tie, not {result}.");
        return new Observation(ObservationKind.Game, [first, second]) { Result = result };
    }

    /// <summary>The choice of one item from a set, or from a pair that has no sides.</summary>
    /// <param name="winner">The item that was chosen.</param>
    /// <param name="losers">The other items on offer.</param>
    /// <returns>The observation.</returns>
    public static Observation Choice(string winner, IEnumerable<string> losers)
    {
        ArgumentNullException.ThrowIfNull(losers);
        return new Observation(ObservationKind.Choice, [winner, .. losers.Take(Limits.SetSize)]);
    }

    /// <summary>A ranking of all the items that were on offer.</summary>
    /// <param name="bestFirst">The items, from the best to the worst.</param>
    /// <returns>The observation.</returns>
    public static Observation Ranking(IEnumerable<string> bestFirst)
    {
        ArgumentNullException.ThrowIfNull(bestFirst);
        return new Observation(ObservationKind.Ranking, [.. bestFirst.Take(Limits.SetSize + 1)]);
    }
}
