using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards.Drifts;
using DistributedSampler.Core.Leaderboards.Terms;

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

    /// <summary>A standing takes several times the memory of the numbers that it is made from.</summary>
    private const int MostStandingsKept = 100_000;

    private readonly FittedModel? _model;
    private readonly int[] _ids = [];

    private Leaderboard(FittedItems items, LeaderboardOptions options, Observations? rows = null)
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
        Prior = items.FitterOptionsFor(options).Prior;
        _model = rows is null ? FittedModel.OfWins(items, options) : FittedModel.OfRows(items, rows, options);
        Converged = _model.Estimate.Converged;

        var order = new RankOrder(items.Names, _model.Estimate.LogStrengths);
        _ids = order.Ids;
        Items = Standings(items, _model, order, anchor, options.AnchorLogStrength);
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

    public bool HasExactErrors => _model?.Errors.IsExact ?? true;

    public ErrorMethod Errors => _model?.ErrorMethod ?? new ErrorMethod(ErrorKind.Model);

    /// <summary>The advantage, the features and the tie term, in that order, as far as the model has them.</summary>
    public IReadOnlyList<Term> Terms => _model?.Terms ?? [];

    /// <summary>Whether the model gives a tie a chance.</summary>
    public bool HasTieTerm => _model?.PairModel.HasTieTerm ?? false;

    public double TieChanceOfEquals => _model?.PairModel.ChancesAt(0).Tie ?? 0;

    /// <summary>The test of drift, if it was asked for.</summary>
    public Drift? Drift { get; private init; }

    /// <summary>What there is to know about the errors.</summary>
    public IReadOnlyList<Fault> ErrorNotes => _model?.Notes ?? [];

    /// <summary>What there is to know about the counts that were fitted.</summary>
    public IReadOnlyList<Fault> InputNotes { get; private set; } = [];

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

    /// <summary>Fits any model with any errors. With no comparison to fit, it has no terms.</summary>
    /// <param name="names">The items by id.</param>
    /// <param name="observations">The rows, with the columns that the options need.</param>
    /// <param name="options">The model and the errors.</param>
    /// <exception cref="InvalidInputException">The data cannot give what the options ask for.</exception>
    public static Leaderboard Of(IReadOnlyList<string> names, Observations observations, LeaderboardOptions options)
    {
        if (options.FindProblem() is { } problem)
            throw problem.ToException();
        var items = FittedItems.Of(names, observations, options);
        var areWinsEnough = items.Wins.Total == 0 || (!options.HasTerms && options.ErrorKind == ErrorKind.Model);
        return new Leaderboard(items, options, areWinsEnough ? null : observations)
        {
            Drift = options.Drift ? Drift.Of(names, observations, options) ?? throw NoDates() : null,
        };
    }

    /// <summary>Fits a model of ties or an advantage, for options that do not need each row.</summary>
    public static Leaderboard Of(IReadOnlyList<string> names, SideCounts counts, LeaderboardOptions options)
    {
        if (counts.Sets > 0)
            throw TermFaults.NeedsPairs(options).ToException();
        return Of(names, counts.ToObservations(), options);
    }

    public Leaderboard WithInputNotes(IEnumerable<Fault> notes)
    {
        var copy = (Leaderboard)MemberwiseClone();
        copy.InputNotes = [.. notes];
        return copy;
    }

    /// <summary>How the item at one place in <see cref="Items"/> fares against that at another.</summary>
    public HeadToHead HeadToHead(int place, int opponent)
    {
        var gap = Items[place].LogStrength - Items[opponent].LogStrength;
        return _model!.HeadToHead(_ids[place], _ids[opponent], gap);
    }

    /// <summary>The log-strengths of these items, with 0 for one that is unknown, to start another fit from.</summary>
    public double[]? LogStrengthsOf(IReadOnlyList<string> names)
    {
        if (!Converged)
            return null;
        var known = Items.ToDictionary(standing => standing.Item, standing => standing.LogStrength);
        return [.. names.Select(name => known.GetValueOrDefault(name))];
    }

    private static InvalidInputException NoDates() =>
        new Fault($"{FitSetting.Drift} needs the date of each comparison, and none has one.").ToException();

    private static IReadOnlyList<Standing> Standings(
        FittedItems items,
        FittedModel model,
        RankOrder order,
        int? anchor,
        double origin
    )
    {
        var (estimate, errors) = model;
        var logs = estimate.LogStrengths;
        var probabilities = estimate.Probabilities();
        var ranges = new RankRanges(logs, errors, items.Groups);
        var wins = items.Wins.Wins();
        var losses = items.Wins.Losses();
        var hasCore = items.StrongGroups.AsSpan().Count(0) > 1;
        var reference = anchor is null ? 0 : logs[anchor.Value];
        var standings = new ComputedList<Standing>(logs.Length, StandingAt);
        return standings.Count > MostStandingsKept ? standings : standings.ToArray();

        Standing StandingAt(int place)
        {
            var id = order.Ids[place];
            var gap = logs[id] - reference;
            var isInCore = hasCore && items.StrongGroups[id] == 0;
            return new Standing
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
                WinProbability = model.PairModel.ChancesAt(gap).Win,
                Comparisons = wins[id] + losses[id],
                Wins = wins[id],
                Group = items.Groups[id] + 1,
                Marks = Marks.Of(wins[id], losses[id], items.Groups[id] == 0, isInCore),
                Moves = model.Moves?[id] ?? [],
            };
        }
    }
}
