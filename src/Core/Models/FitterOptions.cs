namespace DistributedSampler.Core.Models;

internal sealed record FitterOptions
{
    /// <summary>The precision (1/variance) of a normal prior on each log-strength; 0 for none.</summary>
    public double Prior { get; init; }

    /// <summary>The largest ratio of strengths between two items that were compared; null for no bound.</summary>
    public double? Phi { get; init; }

    /// <summary>The fit ends once a Newton step moves no value by more than this.</summary>
    public double Tolerance { get; init; } = 1e-7;
}
