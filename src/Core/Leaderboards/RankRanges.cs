namespace DistributedSampler.Core.Leaderboards;

/// <summary>Counts, for each item, the items of its own group that are clearly stronger and clearly weaker.</summary>
internal static class RankRanges
{
    public static (int[] Stronger, int[] Weaker) Of(double[] logStrengths, StandardErrors errors, int[] groups)
    {
        var (stronger, weaker) = (new int[groups.Length], new int[groups.Length]);
        if (errors.IsExact)
            TestEachPair(logStrengths, errors, groups, stronger, weaker);
        else
            CompareIntervals(logStrengths, errors.Values, groups, stronger, weaker);
        return (stronger, weaker);
    }

    private static void TestEachPair(
        double[] logStrengths,
        StandardErrors errors,
        int[] groups,
        int[] stronger,
        int[] weaker
    )
    {
        for (var a = 0; a < groups.Length; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var gap = logStrengths[a] - logStrengths[b];
                if (
                    groups[a] != groups[b]
                    || !(gap * gap > Standing.Reach * Standing.Reach * errors.ContrastVariance(a, b))
                )
                    continue;
                stronger[gap > 0 ? b : a]++;
                weaker[gap > 0 ? a : b]++;
            }
        }
    }

    /// <summary>With too many items for every pair, two differ clearly when their intervals do not overlap, which gives wider ranges.</summary>
    private static void CompareIntervals(
        double[] logStrengths,
        double[] errors,
        int[] groups,
        int[] stronger,
        int[] weaker
    )
    {
        var (ends, owners) = (new double[2 * groups.Length], new int[2 * groups.Length]);
        var sizes = new int[groups.Length];
        for (var end = 0; end < ends.Length; end++)
            (ends[end], owners[end]) = (
                logStrengths[end / 2] + ((end % 2 == 0 ? -1 : 1) * Standing.Reach * errors[end / 2]),
                end
            );
        foreach (var group in groups)
            sizes[group]++;
        Array.Sort(ends, owners);

        var (opened, closed) = (new int[groups.Length], new int[groups.Length]);
        foreach (var end in owners)
        {
            var (item, group) = (end / 2, groups[end / 2]);
            if (end % 2 == 0)
                (weaker[item], opened[group]) = (closed[group], opened[group] + 1);
            else
                (stronger[item], closed[group]) = (sizes[group] - opened[group], closed[group] + 1);
        }
    }
}
