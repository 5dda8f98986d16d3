using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>
/// A fit as people read it: the items in order, with their uncertainty and what the data leave open. It is immutable.
/// </summary>
internal sealed class Leaderboard
{
    /// <summary>
    /// A standard deviation of 3.2 in log-strength. Under a much weaker prior, a single win puts a newcomer above
    /// items with hundreds.
    /// </summary>
    public const double WeakPrior = 0.1;

    private readonly StandardErrors? _errors;
    private readonly int[] _ids = [];

    private Leaderboard(FittedItems items, LeaderboardOptions options)
    {
        Scale = options.Scale;
        Phi = options.Phi;
        LeftOut = items.LeftOut;
        Comparisons = items.Wins.Total;
        int? anchor = options.Anchor is null ? null : items.FindAnchor(options.Anchor);
        Anchor = anchor is null ? null : items.Names[anchor.Value];
        if (items.Names.Count == 0)
            return;

        HasFiniteMaximum = items.HasFiniteMaximum(Phi);
        Prior = options.Prior ?? (HasFiniteMaximum ? 0 : WeakPrior);
        var warmStart = options.WarmStart?.LogStrengthsOf(items.Names);
        var estimate = Fitter.Fit(items.Wins, new FitterOptions { Prior = Prior, Phi = Phi }, warmStart);
        Converged = estimate.Converged;
        _errors = StandardErrors.Of(items.Wins, estimate.LogStrengths, Prior);

        var order = new RankOrder(items.Names, estimate.LogStrengths);
        _ids = order.Ids;
        Items = Standings(items, estimate, _errors, order, anchor, options.AnchorLogStrength);
    }

    /// <summary>The best first.</summary>
    public IReadOnlyList<Standing> Items { get; } = [];

    public bool Converged { get; } = true;

    /// <summary>Whether the data fix every strength with no prior.</summary>
    public bool HasFiniteMaximum { get; } = true;

    /// <summary>The precision of the prior that was used, or 0.</summary>
    public double Prior { get; }

    public double? Phi { get; }

    public Scale Scale { get; }

    public string? Anchor { get; }

    /// <summary>The comparisons that were fitted.</summary>
    public double Comparisons { get; }

    public bool HasExactErrors => _errors?.IsExact ?? true;

    /// <summary>The items outside the core, when only that was fitted.</summary>
    public IReadOnlyList<string> LeftOut { get; }

    /// <summary>Fits the counts. With the default options it succeeds on any, even on none.</summary>
    /// <param name="names">The items by id. There may be more than the counts know of.</param>
    /// <param name="counts">The wins.</param>
    /// <param name="options">How to fit, and where to put zero.</param>
    /// <exception cref="InvalidInputException">The anchor is unknown, or there is no core to fit.</exception>
    public static Leaderboard Of(IReadOnlyList<string> names, WinCounts counts, LeaderboardOptions? options = null)
    {
        options ??= new LeaderboardOptions();
        return new Leaderboard(FittedItems.Of(names, counts, options.Core), options);
    }

    /// <summary>How the item at one place in <see cref="Items"/> fares against that at another.</summary>
    public HeadToHead HeadToHead(int place, int opponent)
    {
        var gap = Items[place].LogStrength - Items[opponent].LogStrength;
        var reach = Interval.Reach * Math.Sqrt(_errors!.ContrastVariance(_ids[place], _ids[opponent]));
        return new HeadToHead(Logistic(gap), Logistic(gap - reach), Logistic(gap + reach));
    }

    private static double Logistic(double gap) => 1 / (1 + Math.Exp(-gap));

    private static Standing[] Standings(
        FittedItems items,
        Estimate estimate,
        StandardErrors errors,
        RankOrder order,
        int? anchor,
        double origin
    )
    {
        var logs = estimate.LogStrengths;
        var probabilities = estimate.Probabilities();
        var ranges = new RankRanges(logs, errors, items.Groups);
        var wins = items.Wins.Wins();
        var losses = items.Wins.Losses();
        var hasCore = items.StrongGroups.AsSpan().Count(0) > 1;
        var reference = anchor is null ? 0 : logs[anchor.Value];
        var standings = new Standing[logs.Length];
        for (var place = 0; place < standings.Length; place++)
        {
            var id = order.Ids[place];
            var gap = logs[id] - reference;
            var isInCore = hasCore && items.StrongGroups[id] == 0;
            standings[place] = new Standing
            {
                Item = items.Names[id],
                Rank = order.Ranks[id],
                BestRank = Math.Min(order.Ranks[id], 1 + ranges.Stronger[id]),
                WorstRank = logs.Length - ranges.Weaker[id],
                LogStrength = gap + origin,
                StandardError = errors.Values[id],
                AgainstAnchor = anchor is null
                    ? null
                    : new Interval(gap, Math.Sqrt(errors.ContrastVariance(id, anchor.Value))),
                Probability = probabilities[id],
                WinProbability = Logistic(gap),
                Comparisons = wins[id] + losses[id],
                Wins = wins[id],
                Group = items.Groups[id] + 1,
                Marks = Marks.Of(wins[id], losses[id], items.Groups[id] == 0, isInCore),
            };
        }

        return standings;
    }

    private double[]? LogStrengthsOf(IReadOnlyList<string> names)
    {
        if (!Converged)
            return null;
        var known = Items.ToDictionary(standing => standing.Item, standing => standing.LogStrength);
        return [.. names.Select(name => known.GetValueOrDefault(name))];
    }
}
