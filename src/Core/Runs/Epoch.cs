namespace DistributedSampler.Core.Runs;

/// <summary>The stored tag of an epoch. What a sampling epoch does is up to the run's method.</summary>
internal enum EpochKind
{
    WarmUp = 0,
    Coupling = 1,
    Forest = 2,
    Asking = 3,
}

/// <summary>
/// What is fixed before a stretch of comparisons is used. All of it comes from earlier comparisons: anything learned
/// from the ones being sampled would bias the output.
/// </summary>
/// <param name="Number">Counts sampling epochs from 0. A warm-up carries the number of the epoch it prepares.</param>
/// <param name="Kind">What is done with the comparisons.</param>
/// <param name="Start">The position of its first comparison.</param>
/// <param name="Quota">Attempts for coupling; otherwise comparisons.</param>
/// <param name="BlockSize">The most comparisons in one block.</param>
internal sealed record Epoch(int Number, EpochKind Kind, long Start, long Quota, int BlockSize)
{
    public bool IsWarmUp => Kind == EpochKind.WarmUp;

    /// <summary>
    /// The item set, as ascending ids. The arrays below follow it. A warm-up keeps the set of the epoch before.
    /// </summary>
    public int[] Items { get; init; } = [];

    public double[] LogWeights { get; init; } = [];

    /// <summary>The estimate behind the weights, from which the next fit starts.</summary>
    public double[] LogStrengths { get; init; } = [];

    /// <summary>Outside items from this id on end the epoch when they meet an inside one.</summary>
    public int AdmitFrom { get; init; } = ItemChoice.Nobody;

    /// <summary>The position at which the item set last changed, from which epochs grow geometrically.</summary>
    public long SetSince { get; init; }

    /// <summary>A fingerprint of the earlier comparisons, which is mixed into the seed; 0 for none.</summary>
    public long Fingerprint { get; init; }

    public double Gamma { get; init; }

    /// <summary>Stop cards per comparison of a forest block.</summary>
    public double StopRate { get; init; }

    /// <summary>
    /// Its blocks show much more of the design than all that came before. Each then works out its own weights and stop
    /// cards, from <see cref="LogStrengths"/> and the sets that it shows.
    /// </summary>
    public bool BlocksTune { get; init; }

    /// <summary>Predicted comparisons per coupling attempt.</summary>
    public double AttemptCost { get; init; }

    /// <summary>Predicted comparisons per sample; 0 when nothing has been learned.</summary>
    public double SampleCost { get; init; }
}
