using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

/// <param name="LogStrengths">Centred on zero within each connected group.</param>
/// <param name="Converged">False when no single finite maximum exists, or it was not reached.</param>
/// <param name="Iterations">Newton steps taken.</param>
internal sealed record Estimate(double[] LogStrengths, bool Converged, int Iterations)
{
    /// <summary>The values of the likelihood's further terms.</summary>
    public double[] Terms { get; init; } = [];

    /// <summary>The log-strengths and then the terms, as a likelihood takes them.</summary>
    public double[] ToPoint() => [.. LogStrengths, .. Terms];

    public double[] Probabilities() => Array.ConvertAll(Vectors.NormalizeLogs(LogStrengths), Math.Exp);
}
