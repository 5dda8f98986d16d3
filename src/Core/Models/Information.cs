using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

/// <summary>The observed information: minus the Hessian of a likelihood and its prior, at one point.</summary>
internal sealed class Information
{
    private BorderedSolver? _solver;

    /// <param name="likelihood">It is left at the point, and must stay there while this is in use.</param>
    /// <param name="point">The log-strengths and then the terms.</param>
    /// <param name="prior">The precision of the prior on each log-strength.</param>
    public Information(ILikelihood likelihood, double[] point, double prior)
    {
        likelihood.Gradient(point);
        Likelihood = likelihood;
        TermCount = likelihood.Border.Count;
        Items = new Laplacian(point.Length - TermCount, [likelihood.Links], prior);
    }

    public ILikelihood Likelihood { get; }

    /// <summary>The part among the items.</summary>
    public Laplacian Items { get; }

    public int TermCount { get; }

    public int Size => Items.Count + TermCount;

    public BorderedSolver Solver => _solver ??= new BorderedSolver(Items, Likelihood.Border);

    /// <summary>The inverse times a vector, with the items' part centred on zero.</summary>
    public double[] Solve(double[] vector, double tolerance)
    {
        var solution = Solver.Solve(vector, tolerance).Potentials;
        Vectors.Centre(solution.AsSpan(0, Items.Count));
        return solution;
    }

    /// <summary>A term's row of the inverse: its covariance with each centred item, and then with each term.</summary>
    public double[] CovariancesOf(int term)
    {
        var items = new double[Items.Count];
        for (var other = 0; other < TermCount; other++)
            Vectors.AddScaled(items, Solver.Responses[other], -Solver.TermInverse[term][other]);
        Vectors.Centre(items);
        return [.. items, .. Solver.TermInverse[term]];
    }

    /// <summary>For each term, <see cref="BorderedSolver.Responses"/> centred on zero.</summary>
    public double[][] CentredResponses()
    {
        var responses = Vectors.Zeros(TermCount, Items.Count);
        for (var term = 0; term < TermCount; term++)
        {
            Solver.Responses[term].CopyTo(responses[term], 0);
            Vectors.Centre(responses[term]);
        }

        return responses;
    }

    /// <summary>The whole inverse, for centred items.</summary>
    public double[][] Invert()
    {
        var itemCount = Items.Count;
        var inverse = Vectors.Zeros(Size, Size);
        new DenseFactor(Items).Invert().CopyCentred(inverse);
        var responses = CentredResponses();
        for (var term = 0; term < TermCount; term++)
        {
            var covariances = CovariancesOf(term);
            inverse[itemCount + term] = covariances;
            for (var item = 0; item < itemCount; item++)
            {
                Vectors.AddScaled(inverse[item].AsSpan(0, itemCount), covariances, -responses[term][item]);
                inverse[item][itemCount + term] = covariances[item];
            }
        }

        return inverse;
    }
}
