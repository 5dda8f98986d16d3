using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

internal sealed record FitOptions
{
    /// <summary>The precision (1/variance) of a normal prior on each log-strength; 0 for plain maximum likelihood.</summary>
    public double Prior { get; init; }

    /// <summary>The largest ratio of strengths allowed between two items that were compared; null for no bound.</summary>
    public double? Phi { get; init; }

    /// <summary>The fit ends once a Newton step moves no log-strength by more than this.</summary>
    public double Tolerance { get; init; } = 1e-7;
}

/// <param name="LogStrengths">Centred on zero within each connected group.</param>
/// <param name="Converged">False when no single finite maximum exists, or it was not reached.</param>
/// <param name="Iterations">Newton steps taken.</param>
internal sealed record Estimate(double[] LogStrengths, bool Converged, int Iterations)
{
    public double[] Probabilities() => Array.ConvertAll(Vectors.NormalizeLogs(LogStrengths), Math.Exp);
}
