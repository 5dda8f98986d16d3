using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Randomness;

/// <summary>
/// Makes a seed's coins differ from one set of comparisons to the next. With the same coins on each week's fresh data, a
/// draw would lean the same way every week. docs/guarantees.md shows why this ties no coin to a result.
/// </summary>
internal static class Fingerprint
{
    /// <summary>For any one table this maps seeds one to one, so a random seed stays random, whatever the results.</summary>
    public static long Mix(long seed, long fingerprint) => unchecked(seed + fingerprint);

    /// <summary>The order of the rows counts too, so that two weeks with the same totals still differ.</summary>
    public static long Of(ComparisonTable table)
    {
        var hash = Absorb(SplitMix.For(table.ItemCount, Purpose.Fingerprint), table.Rows);
        foreach (var repeats in table.Repeats ?? [])
            hash = hash.Branch((ulong)repeats);
        return (long)hash.State;
    }

    public static long Of(WinCounts counts)
    {
        var hash = Absorb(SplitMix.For(0, Purpose.Fingerprint), counts.Rows);
        foreach (var count in counts.Counts)
            hash = hash.Branch((ulong)count);
        return (long)hash.State;
    }

    private static SplitMix Absorb(SplitMix hash, Block rows)
    {
        var members = rows.Members;
        for (var i = 0; i < members.Length; i += 2)
        {
            var second = i + 1 < members.Length ? members[i + 1] : 0;
            hash = hash.Branch(((ulong)members[i] << 32) + (ulong)second);
        }

        return hash;
    }
}
