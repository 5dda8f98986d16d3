using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>The uncertainty of a fit, from the curvature at its maximum. Items that nothing links have an infinite one.</summary>
internal sealed class StandardErrors
{
    /// <summary>The most items for which the whole Hessian is inverted, in a few seconds and 150 MB.</summary>
    public const int ExactLimit = 3_000;

    private readonly Covariances? _covariances;

    private StandardErrors(double[] variances, Covariances? covariances) =>
        (Values, _covariances) = (Array.ConvertAll(variances, Math.Sqrt), covariances);

    /// <summary>For each item, the standard error of its log-strength centred on the mean of all.</summary>
    public double[] Values { get; }

    /// <summary>False when there are too many items, so that the values are estimated and contrasts ignore correlation.</summary>
    public bool IsExact => _covariances is not null;

    /// <param name="counts">What was fitted.</param>
    /// <param name="logStrengths">The fit.</param>
    /// <param name="prior">The <see cref="FitterOptions.Prior"/> that it used.</param>
    public static StandardErrors Of(WinCounts counts, double[] logStrengths, double prior = 0)
    {
        var likelihood = new ChoiceLikelihood(counts);
        likelihood.Gradient(logStrengths);
        var hessian = new Laplacian(counts.ItemCount, [likelihood.Links], prior);
        var centre = Vectors.Filled(counts.ItemCount, 1.0 / counts.ItemCount);
        if (counts.ItemCount > ExactLimit)
        {
            var linked = prior > 0 || !Components.Connected(counts).AsSpan().ContainsAnyExcept(0);
            return new StandardErrors(
                linked ? hessian.Variances(centre) : Vectors.Filled(centre.Length, double.PositiveInfinity),
                null
            );
        }

        var covariances = new DenseFactor(hessian).Invert();
        return new StandardErrors(covariances.Variances(centre), covariances);
    }

    /// <summary>The variance of the difference between two log-strengths, in constant time.</summary>
    public double ContrastVariance(int first, int second) =>
        _covariances?.Contrast(first, second)
        ?? (first == second ? 0 : (Values[first] * Values[first]) + (Values[second] * Values[second]));
}
