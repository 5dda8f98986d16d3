using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Node.Application.Charts;

[SchemaName("InsightRow")]
internal sealed record ChartRow : StandingBody
{
    [SetsRequiredMembers]
    public ChartRow(StandingBody standing, long samples)
        : base(standing) => Samples = samples;

    public long Samples { get; }
}

internal sealed record Threshold(long Value, int Items, double ExpectedSamples)
{
    public static Threshold Of(Restriction found) => new(found.MinComparisons, found.Items, found.ExpectedSamples);
}

internal sealed record ModelVerdict(bool Violated, double? PValue, double Misfit)
{
    public static ModelVerdict Of(ModelCheck check) => new(check.IsClearlyViolated, check.PValue, check.Misfit);
}

/// <summary>What the dashboard and the report chart. Only its rows grow with the items.</summary>
[SchemaName("Insight")]
internal sealed record ChartData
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

    [Description("The fewest comparisons per sample that an exact method could need; null if no sample can come.")]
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

    public required ChartRow[] Rows { get; init; }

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
    public static ChartData Of(
        IReadOnlyList<string> names,
        Leaderboard board,
        YieldLimits limits,
        long[] tally,
        int[]? sampled = null
    )
    {
        var ids = names.Index().ToDictionary(name => name.Item, name => name.Index);
        ChartRow[] rows =
        [
            .. board.Items.Select(standing => RowOf(standing, tally.ElementAtOrDefault(ids[standing.Item]))),
        ];
        int[] bottlenecks = [.. limits.Bottlenecks.Select(bottleneck => bottleneck.Item)];
        GraphNode[] nodes =
        [
            .. rows.OrderBy(row => ids[row.Item]).Select(row => new GraphNode(row.Item, row.Probability ?? 0)),
        ];
        var inside = sampled?.ToHashSet();
        string[] Named(int[] items) => [.. items.Take(MostNamed).Select(item => names[item])];
        return new ChartData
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
            Graph = ComparisonGraph.Of(limits.Counts, nodes, bottlenecks),
        };
    }

    /// <summary>Keeps the best rows whose name holds a comma-separated term, whatever the case and accents.</summary>
    public ChartData Matching(string search, int limit)
    {
        var terms = search
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Take(MostTerms)
            .ToArray();
        var found = terms.Length == 0 ? Rows : Array.FindAll(Rows, row => terms.Any(term => Holds(row.Item, term)));
        return this with { Matches = found.Length, Rows = found[..Math.Min(limit, found.Length)] };
    }

    private static bool Holds(string name, string term)
    {
        const CompareOptions Loosely = CompareOptions.IgnoreCase | CompareOptions.IgnoreNonSpace;
        return CultureInfo.InvariantCulture.CompareInfo.IndexOf(name, term, Loosely) >= 0;
    }

    private static ChartRow RowOf(Standing standing, long samples) =>
        new(StandingBody.Of(standing, Scale.Log), samples);
}
