using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>The bounds on blocks and epochs that all listening methods share.</summary>
internal static class BlockSizes
{
    /// <summary>A block of this many pairs takes some milliseconds, which hides the cost of its messages.</summary>
    public const int Large = 1 << 20;

    public const int MostSamples = 1 << 14;

    public const long LongestEpoch = 1L << 32;

    /// <summary>How many of this run's comparisons take the memory of so many pairs.</summary>
    public static double InRoomOf(double pairs, RunState state)
    {
        if (state.Condensed is { } condensed)
            return Math.Ceiling(pairs * 2 / condensed.SetSize);

        var rows = state.Counts.Rows;

        // Until some are seen, they may be large.
        return Math.Ceiling(rows.Count == 0 ? pairs / 64 : pairs * 2 * rows.Count / rows.Members.Length);
    }
}
