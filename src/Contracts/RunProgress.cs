using DistributedSampler.Core;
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
}
