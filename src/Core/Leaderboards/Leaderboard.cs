using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>A fit as people read it: the items in order, with their uncertainty and what the data leave open. It is immutable.</summary>
internal sealed class Leaderboard
{
    /// <summary>A standard deviation of 3.2 in log-strength. Under a much weaker one, a single win puts a newcomer above items with hundreds.</summary>
    public const double WeakPrior = 0.1;

    /// <summary>Closer log-strengths than this are equal, since the fit has no more digits.</summary>
    private const double Resolution = 1e-7;

    private readonly StandardErrors? _errors;
    private readonly int[] _ids = [];

    private Leaderboard(IReadOnlyList<string> names, WinCounts counts, LeaderboardOptions options, string[] leftOut)
    {
        (Scale, Phi, LeftOut, Comparisons) = (options.Scale, options.Phi, leftOut, counts.Total);
        var anchor = options.Anchor is null ? -1 : FindAnchor(names, options.Anchor, leftOut);
        Anchor = anchor < 0 ? null : names[anchor];
        if (names.Count == 0)
            return;

        var (groups, strong) = (Components.Connected(counts), Components.Strong(counts));
        var hasMaximum = !(Phi is null ? strong : groups).AsSpan().ContainsAnyExcept(0);
        Prior = options.Prior ?? (hasMaximum ? 0 : WeakPrior);
        HasFiniteMaximum = hasMaximum;
        var estimate = Fitter.Fit(
            counts,
            new FitOptions { Prior = Prior, Phi = Phi },
            options.WarmStart?.LogStrengthsOf(names)
        );
        Converged = estimate.Converged;
        _errors = StandardErrors.Of(counts, estimate.LogStrengths, Prior);
        _ids = BestFirst(names, estimate.LogStrengths, out var ranks);

        var (logs, probabilities) = (estimate.LogStrengths, estimate.Probabilities());
        var (stronger, weaker) = RankRanges.Of(logs, _errors, groups);
        var (wins, losses) = (Wins(counts), counts.Losses());
        var hasCore = strong.AsSpan().Count(0) > 1;
        var reference = anchor < 0 ? 0 : logs[anchor];
        var origin =
            options.AnchorValue is not { } value ? 0
            : Scale == Scale.Elo ? (value - Elo.Centre) / Elo.PerLog
            : value;
        var standings = new Standing[names.Count];
        for (var place = 0; place < standings.Length; place++)
        {
            var id = _ids[place];
            standings[place] = new Standing
            {
                Item = names[id],
                Rank = ranks[place],
                BestRank = Math.Min(ranks[place], 1 + stronger[id]),
                WorstRank = names.Count - weaker[id],
                LogStrength = logs[id] - reference + origin,
                StandardError = _errors.Values[id],
                Probability = probabilities[id],
                WinProbability = Logistic(logs[id] - reference),
                Comparisons = wins[id] + losses[id],
                Wins = wins[id],
                Group = groups[id] + 1,
                Marks = Marks.Of(wins[id], losses[id], groups[id] == 0, hasCore && strong[id] == 0),
            };
        }

        Items = standings;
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
    /// <exception cref="InvalidInputException">The anchor is unknown, or the core was asked for and there is none.</exception>
    public static Leaderboard Of(IReadOnlyList<string> names, WinCounts counts, LeaderboardOptions? options = null)
    {
        options ??= new LeaderboardOptions();
        if (counts.ItemCount < names.Count)
            counts = counts.Merge(WinCounts.OfTable([], 0, names.Count));
        var strong = options.Core ? Components.Strong(counts) : [];
        if (!strong.AsSpan().ContainsAnyExcept(0))
            return new Leaderboard(names, counts, options, []);

        var (core, leftOut) = (new List<string>(), new List<string>());
        var newIds = new int[names.Count];
        for (var id = 0; id < names.Count; id++)
        {
            newIds[id] = strong[id] == 0 ? core.Count : -1;
            (strong[id] == 0 ? core : leftOut).Add(names[id]);
        }

        if (core.Count < 2)
            throw new InvalidInputException(
                "There is no core: no chain of wins leads from an item back to itself, so no strength has a finite best value. Leave out --core to rank the items under a weak prior."
            );
        leftOut.Sort(StringComparer.Ordinal);
        return new Leaderboard(core, counts.Restrict(newIds, core.Count), options, [.. leftOut]);
    }

    /// <summary>The chance that the item at one place in <see cref="Items"/> beats that at another, with its 95% interval.</summary>
    public (double Probability, double Lower, double Upper) HeadToHead(int place, int opponent)
    {
        var gap = Items[place].LogStrength - Items[opponent].LogStrength;
        var reach = Standing.Reach * Math.Sqrt(_errors!.ContrastVariance(_ids[place], _ids[opponent]));
        return (Logistic(gap), Logistic(gap - reach), Logistic(gap + reach));
    }

    private static double Logistic(double gap) => 1 / (1 + Math.Exp(-gap));

    private static int FindAnchor(IReadOnlyList<string> names, string anchor, string[] leftOut) =>
        leftOut.Contains(ItemNames.Normalize(anchor))
            ? throw new InvalidInputException(
                $"--anchor names {SafeText.Quote(anchor)}, which is outside the core. Choose another item, or leave out --core."
            )
            : new ItemNames(names).Require(anchor, FitSetting.Anchor);

    private static double[] Wins(WinCounts counts)
    {
        var wins = new double[counts.ItemCount];
        var times = counts.Counts;
        for (var row = 0; row < times.Length; row++)
            wins[counts.Rows[row][0]] += times[row];
        return wins;
    }

    /// <summary>Ids by falling strength, and equal ones by name, so that the order of the input's rows does not show.</summary>
    private static int[] BestFirst(IReadOnlyList<string> names, double[] logStrengths, out int[] ranks)
    {
        var (ids, keys) = (new int[names.Count], new double[names.Count]);
        for (var id = 0; id < ids.Length; id++)
            (ids[id], keys[id]) = (id, -logStrengths[id]);
        Array.Sort(keys, ids);
        ranks = new int[ids.Length];
        for (int start = 0, end = 0; start < ids.Length; start = end)
        {
            do ranks[end++] = start + 1;
            while (end < ids.Length && keys[end] - keys[start] < Resolution);
            if (end - start > 1)
                ids.AsSpan(start..end).Sort((a, b) => string.CompareOrdinal(names[a], names[b]));
        }

        return ids;
    }

    private double[] LogStrengthsOf(IReadOnlyList<string> names)
    {
        var known = Items
            .Where(_ => Converged)
            .ToDictionary(standing => standing.Item, standing => standing.LogStrength);
        return [.. names.Select(name => known.GetValueOrDefault(name))];
    }
}
