namespace DistributedSampler.Core.Leaderboards;

/// <summary>Counts, for each item, the items of its own group that are clearly stronger and clearly weaker.</summary>
internal sealed class RankRanges
{
    private readonly double[] _logStrengths;
    private readonly int[] _groups;

    public RankRanges(double[] logStrengths, StandardErrors errors, int[] groups)
    {
        _logStrengths = logStrengths;
        _groups = groups;
        Stronger = new int[groups.Length];
        Weaker = new int[groups.Length];
        if (errors.IsExact)
            TestEachPair(errors);
        else
            CompareIntervals(errors.Values);
    }

    public int[] Stronger { get; }

    public int[] Weaker { get; }

    private void TestEachPair(StandardErrors errors)
    {
        for (var item = 0; item < _groups.Length; item++)
        {
            for (var other = 0; other < item; other++)
            {
                if (_groups[item] != _groups[other])
                    continue;
                var gap = _logStrengths[item] - _logStrengths[other];
                var isClear = gap * gap > Interval.Reach * Interval.Reach * errors.ContrastVariance(item, other);
                if (!isClear)
                    continue;
                Stronger[gap > 0 ? other : item]++;
                Weaker[gap > 0 ? item : other]++;
            }
        }
    }

    /// <summary>
    /// With too many items for every pair, two differ clearly when their intervals do not overlap, which gives wider
    /// ranges.
    /// </summary>
    private void CompareIntervals(double[] errors)
    {
        // End 2i is the lower end of item i's interval, and end 2i + 1 its upper end.
        var values = new double[2 * _groups.Length];
        var ends = new int[values.Length];
        for (var end = 0; end < ends.Length; end++)
        {
            var reach = Interval.Reach * errors[end / 2];
            values[end] = _logStrengths[end / 2] + (end % 2 == 0 ? -reach : reach);
            ends[end] = end;
        }

        Array.Sort(values, ends);
        var sizes = new int[_groups.Length];
        foreach (var group in _groups)
            sizes[group]++;

        var opened = new int[_groups.Length];
        var closed = new int[_groups.Length];
        foreach (var end in ends)
        {
            var item = end / 2;
            var group = _groups[item];
            if (end % 2 == 0)
            {
                Weaker[item] = closed[group];
                opened[group]++;
            }
            else
            {
                Stronger[item] = sizes[group] - opened[group];
                closed[group]++;
            }
        }
    }
}
