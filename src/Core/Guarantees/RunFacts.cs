using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Guarantees;

/// <summary>All that decides the guarantee of a run that listens.</summary>
internal sealed record RunFacts(RunSettings Settings, InputKind Kind, RunInput Input)
{
    public RunStatus Status { get; init; }

    public long SampleCount { get; init; }

    /// <summary>Attempts given up because an item was retired.</summary>
    public long CutAttempts { get; init; }

    public long Learning { get; init; }

    public long Sampling { get; init; }

    /// <summary>Comparisons per sample, by the latest epoch's plan; 0 during a warm-up.</summary>
    public double PredictedCost { get; init; }

    /// <summary>The fewest items that any sample was drawn among; 0 before the first.</summary>
    public int FewestItems { get; init; }

    /// <summary>How many items the user means the draw to be among.</summary>
    public int ItemsMeant { get; init; }

    /// <summary>No list fixes the items, so they are those that the input has shown.</summary>
    public bool DiscoversItems { get; init; }

    public InputFindings Findings { get; init; } = new();

    public static RunFacts Of(RunState state, InputFindings findings) =>
        new(state.Settings, state.Kind, state.Input)
        {
            Status = state.Status,
            SampleCount = state.SampleCount,
            CutAttempts = state.CutAttempts,
            Learning = state.Learning,
            Sampling = state.Sampling,
            PredictedCost = state.Epoch?.SampleCost ?? 0,
            FewestItems = state.FewestItems,
            ItemsMeant = state.Choice.Required.Length,
            Findings = findings,
        };
}
