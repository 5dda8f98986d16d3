namespace DistributedSampler.Core.Data;

internal static class SpanKeyed
{
    /// <summary>A dictionary in which a cell can be looked up without making a string of it.</summary>
    public static Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> New<T>(StringComparer? comparer = null) =>
        new Dictionary<string, T>(comparer).GetAlternateLookup<ReadOnlySpan<char>>();
}
