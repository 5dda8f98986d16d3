using System.ComponentModel;
using System.Globalization;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Node.Dashboard;

internal sealed record InsightRow(
    string Item,
    int Rank,
    int BestRank,
    int WorstRank,
    double LogStrength,
    double? Se,
    double Probability,
    double Comparisons,
    long Samples,
    int Group,
    IReadOnlyList<string> Marks
);

internal sealed record Threshold(long Value, int Items, double ExpectedSamples);

internal sealed record ModelVerdict(bool Violated, double? PValue, double Misfit)
{
    public static ModelVerdict Of(ModelCheck check) => new(check.IsClearlyViolated, check.PValue, check.Misfit);
}

/// <summary>What the charts of the dashboard and the report show. Apart from its rows, its size does not grow with the items.</summary>
internal sealed record Insight
{
    private const int MostNamed = 100;
    private const int MostTerms = 20;

    [Description("The run has ended, so this answer will not change.")]
    public bool Final { get; init; }

    public required int ItemCount { get; init; }

    public required double Comparisons { get; init; }

    public required bool Converged { get; init; }

    public required double Prior { get; init; }

    public required bool ExactErrors { get; init; }

    [Description(
        "The fewest comparisons per sample that an exact method could need; null if these comparisons can give no sample."
    )]
    public required double? Floor { get; init; }

    public required string[] Bottlenecks { get; init; }

    [Description("The first 100 items outside the largest linked group.")]
    public required string[] Unlinked { get; init; }

    [Description("The first 100 items that the rest never beat.")]
    public required string[] Unbeaten { get; init; }

    [Description("For a file that ran out: values of min_comparisons that would give more samples.")]
    public Threshold[] MinComparisons { get; init; } = [];

    [Description("Whether win rates follow the model; null for a simulation, and past 200,000 distinct results.")]
    public ModelVerdict? Model { get; init; }

    [Description("How many items the search matches.")]
    public required int Matches { get; init; }

    public required InsightRow[] Rows { get; init; }

    public required Frequency[] Frequencies { get; init; }

    public required ComparisonGraph Graph { get; init; }

    /// <summary>Takes the leaderboard's strengths, which saves a second fit.</summary>
    public static YieldLimits YieldLimitsOf(IReadOnlyList<string> names, WinCounts counts, Leaderboard board)
    {
        var logStrengths = board.Items.ToDictionary(standing => standing.Item, standing => standing.LogStrength);
        return YieldLimits.Of(
            counts.Merge(WinCounts.OfTable([], 0, names.Count)),
            [.. names.Select(name => logStrengths[name])]
        );
    }

    /// <param name="names">The items by id.</param>
    /// <param name="board">Their leaderboard.</param>
    /// <param name="limits">Of the same comparisons.</param>
    /// <param name="tally">Samples of each item; items past its end have none.</param>
    /// <param name="sampled">The ids that samples are drawn among, if not all.</param>
    public static Insight Of(
        IReadOnlyList<string> names,
        Leaderboard board,
        YieldLimits limits,
        long[] tally,
        int[]? sampled = null
    )
    {
        var ids = names.Index().ToDictionary(name => name.Item, name => name.Index);
        InsightRow[] rows =
        [
            .. board.Items.Select(standing => RowOf(standing, tally.ElementAtOrDefault(ids[standing.Item]))),
        ];
        int[] bottlenecks = [.. limits.Bottlenecks.Select(bottleneck => bottleneck.Item)];
        var inside = sampled?.ToHashSet();
        string[] Named(int[] items) => [.. items.Take(MostNamed).Select(item => names[item])];
        return new Insight
        {
            ItemCount = names.Count,
            Comparisons = board.Comparisons,
            Converged = board.Converged,
            Prior = board.Prior,
            ExactErrors = board.HasExactErrors,
            Floor = limits.CanSample ? limits.Floor : null,
            Bottlenecks = Named(bottlenecks),
            Unlinked = Named(limits.Unlinked),
            Unbeaten = Named(limits.Unbeaten),
            Matches = rows.Length,
            Rows = rows,
            Frequencies = Frequency.Of([.. rows.Where(row => inside?.Contains(ids[row.Item]) ?? true)]),
            Graph = ComparisonGraph.Of(
                limits.Counts,
                [.. rows.OrderBy(row => ids[row.Item]).Select(row => new GraphNode(row.Item, row.Probability))],
                bottlenecks
            ),
        };
    }

    /// <summary>Keeps the best rows whose name holds any of the comma-separated terms, whatever the case and accents.</summary>
    public Insight Matching(string search, int limit)
    {
        var terms = search
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Take(MostTerms)
            .ToArray();
        var found =
            terms.Length == 0
                ? Rows
                : Array.FindAll(Rows, row =>
                    terms.Any(term =>
                        CultureInfo.InvariantCulture.CompareInfo.IndexOf(
                            row.Item,
                            term,
                            CompareOptions.IgnoreCase | CompareOptions.IgnoreNonSpace
                        ) >= 0
                    )
                );
        return this with { Matches = found.Length, Rows = found[..Math.Min(limit, found.Length)] };
    }

    private static InsightRow RowOf(Standing standing, long samples) =>
        new(
            standing.Item,
            standing.Rank,
            standing.BestRank,
            standing.WorstRank,
            standing.LogStrength,
            double.IsFinite(standing.StandardError) ? standing.StandardError : null,
            standing.Probability,
            standing.Comparisons,
            samples,
            standing.Group,
            standing.Marks
        );
}
