using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>The outcomes of a block's attempts, as a run's item ids.</summary>
internal sealed class Outcomes(BlockTask task)
{
    private const int NoSample = -1;

    private readonly List<int> _outcomes = [];
    private long _samples;

    public bool HasEnough => _samples >= task.Cut.MaxSamples;

    /// <param name="index">The sample's index in the epoch's item set, or a negative number for none.</param>
    public void Add(int index)
    {
        _outcomes.Add(index < 0 ? NoSample : task.Epoch.Items[index]);
        _samples += index < 0 ? 0 : 1;
    }

    public int[] ToArray() => [.. _outcomes];
}
