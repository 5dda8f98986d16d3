using DistributedSampler.Core.Leaderboards;
using EloScale = DistributedSampler.Core.Leaderboards.Elo;

namespace DistributedSampler.Core;

/// <summary>One item of a <see cref="FitResult"/>.</summary>
public sealed class FittedItem
{
    private readonly Standing _standing;

    internal FittedItem(Standing standing) => _standing = standing;

    /// <summary>Its name.</summary>
    public string Item => _standing.Item;

    /// <summary>
    /// The natural logarithm of its strength, centred on zero over the items unless there is an anchor.
    /// </summary>
    public double LogStrength => _standing.LogStrength;

    /// <summary>The standard error of the centred log-strength. Past 3,000 items it is approximate.</summary>
    public double StandardError => _standing.StandardError;

    /// <summary>The lower end of the 95% interval of <see cref="LogStrength"/>.</summary>
    public double Lower => _standing.Lower;

    /// <summary>The upper end of that interval.</summary>
    public double Upper => _standing.Upper;

    /// <summary>Its rating. A log-strength of 0 is 1000, and 400 points stand for odds of 10 to 1.</summary>
    public double Elo => EloScale.Of(LogStrength);

    /// <summary>The lower end of the 95% interval of <see cref="Elo"/>.</summary>
    public double EloLower => EloScale.Of(Lower);

    /// <summary>The upper end of that interval.</summary>
    public double EloUpper => EloScale.Of(Upper);

    /// <summary>The log-strength less the anchor's, with the errors of both. Null with no anchor.</summary>
    public FittedValue? AgainstAnchor => _standing.AgainstAnchor is { } gap ? new FittedValue(gap) : null;

    /// <summary>The estimated chance that it is chosen from all the items.</summary>
    public double Probability => _standing.Probability;

    /// <summary>The chance that it beats the anchor, or with none an item of average log-strength.</summary>
    public double WinProbability => _standing.WinProbability;

    /// <summary>From 1. Items of equal strength share one.</summary>
    public int Rank => _standing.Rank;

    /// <summary>One more than the number of items that are clearly stronger.</summary>
    public int BestRank => _standing.BestRank;

    /// <summary>The number of items, less those that are clearly weaker.</summary>
    public int WorstRank => _standing.WorstRank;

    /// <summary>The comparisons fitted that it took part in, with their weights.</summary>
    public double Comparisons => _standing.Comparisons;

    /// <summary>Those that it won. A tie that is fitted counts as half.</summary>
    public double Wins => _standing.Wins;

    /// <summary>From 1, the largest first. No chain of comparisons links two groups.</summary>
    public int Group => _standing.Group;

    /// <summary>
    /// Why the data alone do not fix its strength: any of "unbeaten", "winless", "one-way", "disconnected" and
    /// "uncompared".
    /// </summary>
    public IReadOnlyList<string> Marks => _standing.Marks;

    /// <summary>
    /// For the advantage and each feature, its log-strength less that in the same fit without the term.
    /// </summary>
    public IReadOnlyDictionary<string, double> Moved =>
        _standing.Moves.ToDictionary(move => move.Term, move => move.LogStrength);
}
