using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

internal sealed record Done : IWireMessage;

internal sealed record Located(string Path) : IWireMessage;

/// <param name="Accepted">Comparisons added to the feed.</param>
/// <param name="Skipped">Ties and excluded rows.</param>
/// <param name="Replayed">An earlier push with the same key added them.</param>
internal sealed record Receipt(long Accepted, long Skipped, bool Replayed = false) : IWireMessage;

internal enum RefusalKind
{
    /// <summary>Nothing is wrong with the request, and it can be sent again.</summary>
    Unavailable = 0,

    NotFound = 1,

    /// <summary>The run is past taking such a request, or never could.</summary>
    Conflict = 2,

    Invalid = 3,

    /// <summary>The workers are too far behind the feed.</summary>
    Backlog = 4,
}

internal sealed record Refusal(RefusalKind Kind, string Detail) : IWireMessage;

/// <summary>What a run's learner knows. The arrays follow the item ids.</summary>
/// <param name="Number">Comparisons behind it, which numbers the estimates.</param>
/// <param name="Names">The items.</param>
/// <param name="Counts">The wins in the acknowledged comparisons.</param>
/// <param name="LogStrengths">The learner's latest fit, which may lag the counts.</param>
/// <param name="Tally">Released samples of each item.</param>
internal sealed record Learned(long Number, string[] Names, WinCounts Counts, double[] LogStrengths, long[] Tally)
    : IWireMessage
{
    public Coverage Coverage { get; init; } = Coverage.Whole;
}

internal sealed record PoolReport(int Workers, long BlocksDone, string Url) : IWireMessage;
