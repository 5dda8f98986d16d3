using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>All that an asking run remembers between two epochs.</summary>
/// <param name="Tally">The samples of each item.</param>
internal sealed record AskCheckpoint(long[] Tally)
{
    /// <summary>Null before the first epoch.</summary>
    public EndedEpoch? Last { get; init; }

    public long Attempts { get; init; }

    /// <summary>Answers that attempts have read.</summary>
    public long Used { get; init; }

    /// <summary>The ties among them.</summary>
    public long UsedTies { get; init; }

    /// <summary>Questions that were put, and that no attempt had read when their epoch ended.</summary>
    public long Wasted { get; init; }

    /// <summary>The wins in all answers, used or not.</summary>
    public WinCounts Wins { get; init; } = WinCounts.Empty;

    public long FirstWins { get; init; }

    public long SecondWins { get; init; }

    public long Ties { get; init; }

    public static AskCheckpoint Start(int itemCount) => new(new long[itemCount]);
}
