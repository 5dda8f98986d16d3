using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

/// <summary>A run as far as it is durable.</summary>
internal sealed record RunView(RunSpec Spec, FeedState Feed, RunProgress Progress, Outbox Outbox) : IWireMessage
{
    /// <summary>The node that supervises the run, or last did.</summary>
    public string Node { get; init; } = "";

    /// <summary>Why the run cannot advance for now.</summary>
    public string? Paused { get; init; }

    /// <summary>
    /// A feed's comparisons are read once they are acknowledged, which can be before the supervisor hears of them.
    /// </summary>
    public Accounts Accounts
    {
        get
        {
            var unused = Progress.Committed + Backlog - Used;
            return new Accounts(Progress.Learning, Progress.Sampling, unused, Feed.Input.Skipped);
        }
    }

    /// <summary>Comparisons that have arrived and have not been used yet.</summary>
    public long Backlog => Spec.Kind == InputKind.Simulator ? 0 : Feed.Input.Available - Progress.Committed;

    public double? CostPerSample => Progress.SampleCount == 0 ? null : (double)Cost / Progress.SampleCount;

    /// <summary>The run has ended and owes its subject no samples.</summary>
    public bool IsAtRest => Progress.Status != RunStatus.Running && !OwesSamples;

    private long Used => Progress.Learning + Progress.Sampling;

    /// <summary>A run that asks pays for every answer, the ties and the unused ones too.</summary>
    private long Cost => Spec.Asking is null ? Used : Accounts.Read;

    private bool OwesSamples => Spec.PublishTo is not null && Outbox.Published != Progress.SampleCount;
}
