using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <summary>
/// The parts of the data that robust errors take to be independent: clusters, or else single comparisons. A unit holds
/// several results if it is a cluster, a ranking, a halved tie or a fraction of a win.
/// </summary>
/// <param name="UnitOf">Each result's unit.</param>
/// <param name="Counts">What each result counts for, over all the copies of its unit.</param>
/// <param name="Copies">How many independent copies of each unit there are. They are whole numbers.</param>
/// <param name="Clusters">The first so many units are the clusters.</param>
internal sealed record Units(int[] UnitOf, ReadOnlyMemory<double> Counts, double[] Copies, int Clusters)
{
    public static Units None { get; } = new([], default, [], 0);

    public int Count => Copies.Length;

    /// <summary>A row with no voter is independent of all others, as every row is without clusters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Units Of(ResultCollector results, bool byVoter)
    {
        var observations = results.Observations;
        var sources = results.Sources;
        var unitOf = new int[sources.Length];
        var clusters = byVoter ? NumberClusters(observations.Voters, sources, unitOf) : 0;
        List<double> copies = [.. Enumerable.Repeat(1.0, clusters)];
        for (var result = 0; result < sources.Length; result++)
        {
            var source = sources[result];
            if (clusters > 0 && observations.Voters![source] != RowValues.NoLabel)
                continue;
            if (result == 0 || source != sources[result - 1])
                copies.Add(WholeCopies(observations.RepeatsOf(source)));
            unitOf[result] = copies.Count - 1;
        }

        return new Units(unitOf, results.Counts, [.. copies], clusters);
    }

    /// <summary>Lists the results unit by unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public UnitEntries ToEntries()
    {
        var starts = new int[Count + 1];
        foreach (var unit in UnitOf)
            starts[unit + 1]++;
        for (var unit = 0; unit < Count; unit++)
            starts[unit + 1] += starts[unit];

        int[] next = [.. starts];
        var results = new int[UnitOf.Length];
        var amounts = new double[UnitOf.Length];
        var counts = Counts.Span;
        for (var result = 0; result < UnitOf.Length; result++)
        {
            var entry = next[UnitOf[result]]++;
            results[entry] = result;
            amounts[entry] = counts[result] / Copies[UnitOf[result]];
        }

        return new UnitEntries(starts, results, amounts, Copies);
    }

    /// <summary>A count of 2.5 is taken for three comparisons that each weigh a little less than one.</summary>
    private static double WholeCopies(double repeats) => Math.Max(1, Math.Ceiling(repeats * (1 - 1e-14)));

    private static int NumberClusters(int[]? voters, ReadOnlySpan<int> sources, int[] unitOf)
    {
        if (voters is null)
            return 0;
        var numbersFromOne = new int[voters.Max() + 1];
        var clusters = 0;
        for (var result = 0; result < sources.Length; result++)
        {
            var voter = voters[sources[result]];
            if (voter == RowValues.NoLabel)
                continue;
            if (numbersFromOne[voter] == 0)
                numbersFromOne[voter] = ++clusters;
            unitOf[result] = numbersFromOne[voter] - 1;
        }

        return clusters;
    }
}

/// <summary>The results of each of some <see cref="Units"/>.</summary>
/// <param name="Starts">Where each unit's entries start, and where the last one's end.</param>
/// <param name="Results">Each entry's result.</param>
/// <param name="Amounts">What each entry counts for in one copy of its unit.</param>
/// <param name="Copies">How many independent copies of each unit there are.</param>
internal sealed record UnitEntries(int[] Starts, int[] Results, double[] Amounts, double[] Copies)
{
    public int Count => Copies.Length;

    public Range EntriesOf(int unit) => Starts[unit]..Starts[unit + 1];
}
