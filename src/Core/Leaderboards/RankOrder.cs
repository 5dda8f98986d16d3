namespace DistributedSampler.Core.Leaderboards;

/// <summary>Items by falling strength, and equal ones by name, so that the order of the input does not show.</summary>
internal sealed class RankOrder
{
    /// <summary>Closer log-strengths than this are equal, since the fit has no more digits.</summary>
    private const double Resolution = 1e-7;

    public RankOrder(IReadOnlyList<string> names, double[] logStrengths)
    {
        Ids = new int[names.Count];
        var keys = new double[names.Count];
        for (var id = 0; id < Ids.Length; id++)
        {
            Ids[id] = id;
            keys[id] = -logStrengths[id];
        }

        Array.Sort(keys, Ids);
        Ranks = new int[Ids.Length];
        for (var start = 0; start < Ids.Length; )
        {
            var end = start + 1;
            while (end < Ids.Length && keys[end] - keys[start] < Resolution)
                end++;

            var equals = Ids.AsSpan(start..end);
            if (equals.Length > 1)
                equals.Sort((first, second) => string.CompareOrdinal(names[first], names[second]));
            foreach (var id in equals)
                Ranks[id] = start + 1;
            start = end;
        }
    }

    /// <summary>The best first.</summary>
    public int[] Ids { get; }

    /// <summary>By id, from 1. Items of equal strength share one.</summary>
    public int[] Ranks { get; }
}
