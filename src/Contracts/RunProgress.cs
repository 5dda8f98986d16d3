using DistributedSampler.Core;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

/// <summary>The part of a stored run that its supervisor writes: a summary of the journal.</summary>
internal sealed record RunProgress : IWireMessage
{
    public RunStatus Status { get; init; }

    public long SampleCount { get; init; }

    public long Attempts { get; init; }

    public long CutAttempts { get; init; }

    public long Learning { get; init; }

    public long Sampling { get; init; }

    /// <summary>The position up to which the input has been used.</summary>
    public long Committed { get; init; }

    public int Epoch { get; init; }

    public EpochKind EpochKind { get; init; }

    public int EpochItems { get; init; }

    public int BlockSize { get; init; }

    /// <summary>Null unless the run asks, and has begun to.</summary>
    public AskingProgress? Asking { get; init; }

    /// <summary>Predicted comparisons per sample; 0 during a warm-up.</summary>
    public double PredictedCost { get; init; }

    /// <summary>The first of the items that hold the run up.</summary>
    public string[] WaitingFor { get; init; } = [];

    /// <summary>The fewest items that any sample was drawn among; 0 before the first.</summary>
    public int FewestItems { get; init; }

    /// <summary>For input that is checked as it comes: null unless it clearly breaks the model.</summary>
    public MisfitSize? Misfit { get; init; }

    /// <summary>How many comparisons the last such check saw.</summary>
    public long MisfitCheckedAt { get; init; }

    /// <summary>For a feed: the position at which the work on the next sample began.</summary>
    public long NextSampleFrom { get; init; }

    public static RunProgress Of(RunState state) =>
        new()
        {
            Status = state.Status,
            SampleCount = state.SampleCount,
            Attempts = state.Attempts,
            CutAttempts = state.CutAttempts,
            Learning = state.Learning,
            Sampling = state.Sampling,
            Committed = state.Committed,
            Epoch = state.Epoch?.Number ?? 0,
            EpochKind = state.Epoch?.Kind ?? EpochKind.WarmUp,
            EpochItems = state.Epoch?.Items.Length ?? 0,
            BlockSize = state.Epoch?.BlockSize ?? 0,
            PredictedCost = state.Epoch?.SampleCost ?? 0,
            FewestItems = state.FewestItems,
        };
}
