namespace DistributedSampler.Core;

/// <summary>Where a run's comparisons went.</summary>
/// <param name="Learning">Used only to learn.</param>
/// <param name="Sampling">Fed to attempts.</param>
/// <param name="Unused">Read but not used, or not yet.</param>
/// <param name="Skipped">Ties and excluded rows.</param>
public sealed record Accounts(long Learning, long Sampling, long Unused, long Skipped)
{
    /// <summary>The sum of the four.</summary>
    public long Read => Learning + Sampling + Unused + Skipped;
}
