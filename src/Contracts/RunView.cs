using DistributedSampler.Core;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

/// <summary>A run as far as it is durable.</summary>
internal sealed record RunView(RunSpec Spec, FeedState Feed, RunProgress Progress, Outbox Outbox) : IWireMessage
{
    public const string DamageRemedy = "Restore the store from a backup, or cancel the run and delete it.";

    /// <summary>The node that supervises the run, or last did.</summary>
    public string Node { get; init; } = "";

    /// <summary>Why the run cannot advance for now.</summary>
    public string? Paused { get; init; }

    /// <summary>
    /// The pause is one that waiting does not end. Its cause reaches here as text, even from a worker.
    /// </summary>
    public bool IsDamaged => Paused?.EndsWith(DamageRemedy, StringComparison.Ordinal) == true;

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

    public Guarantee Guarantee =>
        Spec switch
        {
            { Asking: null } => GuaranteeRules.Decide(Facts),
            { Poll: null } => AskingRules.Decide(Spec.ToAskSettings(), Progress.Status, Lean, Progress.Misfit),
            _ => PollRules.Decide(Spec.ToPollSettings(), Progress.Status, Lean, Progress.Misfit),
        };

    public RunFacts Facts =>
        new(Spec.Settings, Spec.Kind, Feed.Input)
        {
            Status = Progress.Status,
            SampleCount = Progress.SampleCount,
            CutAttempts = Progress.CutAttempts,
            Learning = Progress.Learning,
            Sampling = Progress.Sampling,
            PredictedCost = Progress.PredictedCost,
            FewestItems = FewestItems,
            ItemsMeant = Math.Max(ItemsMeant, Progress.EpochItems),
            DiscoversItems = Spec.AdmitsNewItems,
            Findings = Spec.Findings ?? new InputFindings { Misfit = Progress.Misfit, WasSorted = Feed.WasSorted },
        };

    /// <summary>Stored format 1 has only the size of the latest epoch.</summary>
    private int FewestItems =>
        Progress is { FewestItems: 0, SampleCount: > 0 } ? Progress.EpochItems : Progress.FewestItems;

    private int ItemsMeant =>
        Spec switch
        {
            { AdmitsNewItems: true } => Feed.Input.ItemCount,
            { Chosen.Length: > 0 } => Spec.Chosen.Length,
            _ => Spec.DeclaredItems,
        };

    private Lean? Lean => Progress.Asking?.Lean;

    private long Used => Progress.Learning + Progress.Sampling;

    /// <summary>A run that asks pays for every answer, the ties and the unused ones too.</summary>
    private long Cost => Spec.Asking is null ? Used : Accounts.Read;

    private bool OwesSamples => Spec.PublishTo is not null && Outbox.Published != Progress.SampleCount;
}
