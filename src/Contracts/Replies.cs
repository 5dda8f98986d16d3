using DistributedSampler.Core;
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

/// <summary>A run as far as it is durable.</summary>
internal sealed record RunView(RunSpec Spec, FeedState Feed, RunProgress Progress, Outbox Outbox) : IWireMessage
{
    /// <summary>The node that supervises the run, or last did.</summary>
    public string Node { get; init; } = "";

    /// <summary>Why the run cannot advance for now.</summary>
    public string? Paused { get; init; }

    /// <summary>A feed's comparisons are read once they are acknowledged, which can be before the supervisor hears of them.</summary>
    public Accounts Accounts =>
        new(
            Progress.Learning,
            Progress.Sampling,
            Progress.Committed + Backlog - Progress.Learning - Progress.Sampling,
            Feed.Input.Skipped
        );

    /// <summary>Comparisons that have arrived and have not been used yet.</summary>
    public long Backlog => Spec.Kind == InputKind.Simulator ? 0 : Feed.Input.Available - Progress.Committed;

    public double? CostPerSample =>
        Progress.SampleCount == 0 ? null : (double)(Progress.Learning + Progress.Sampling) / Progress.SampleCount;

    /// <summary>The run has ended and owes its subject no samples.</summary>
    public bool IsAtRest =>
        Progress.Status != RunStatus.Running && (Spec.PublishTo is null || Outbox.Published == Progress.SampleCount);
}

/// <summary>What a run's learner knows. The arrays follow the item ids.</summary>
/// <param name="Number">Comparisons behind it, which numbers the estimates.</param>
/// <param name="Names">The items.</param>
/// <param name="Counts">The wins in every acknowledged comparison.</param>
/// <param name="LogStrengths">The learner's latest fit, which may lag the counts.</param>
/// <param name="Tally">Released samples of each item.</param>
internal sealed record Learned(long Number, string[] Names, WinCounts Counts, double[] LogStrengths, long[] Tally)
    : IWireMessage;

internal sealed record PoolReport(int Workers, long BlocksDone, string Url) : IWireMessage;
