using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

/// <summary>
/// A concave log-likelihood of some results, as a function of a point: a log-strength for each item, and then a value
/// for each further term. It must not change when all the log-strengths shift together.
/// </summary>
internal interface ILikelihood
{
    /// <summary>The items of each result, its winner first.</summary>
    Block Rows { get; }

    /// <summary>For each term, a value to start a fit from.</summary>
    double[] StartingTerms { get; }

    /// <summary>Minus the Hessian among the items, at the point last given to <see cref="Gradient"/>.</summary>
    Links Links { get; }

    /// <summary>The rest of that matrix.</summary>
    Border Border { get; }

    /// <summary>The slopes at a point. Some are NaN if the point is outside the model's range.</summary>
    double[] Gradient(double[] point);

    /// <summary>What a single comparison adds at the point last given to <see cref="Gradient"/>.</summary>
    /// <param name="row">Its result.</param>
    /// <param name="slopes">Receives the slope for each member of the row, and then for each term.</param>
    /// <param name="curvatures">Receives minus the second derivative for each member.</param>
    void Score(int row, Span<double> slopes, Span<double> curvatures);
}
