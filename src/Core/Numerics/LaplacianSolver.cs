namespace DistributedSampler.Core.Numerics;

/// <summary>Finds the potentials that give a set of currents, by the cheapest method that suits the network.</summary>
internal sealed class LaplacianSolver(Laplacian laplacian)
{
    /// <summary>Well-linked designs need fewer steps with the diagonal alone. Paths and grids need a factor.</summary>
    private const int DiagonalSteps = 50;

    private const int FactorSteps = 500;

    private readonly DenseFactor? _dense = laplacian.Count <= Laplacian.DenseLimit ? new DenseFactor(laplacian) : null;
    private SparseFactor? _sparse;

    /// <summary>It may write its answer into the spare array. Fresh ones would add a tenth to a large fit's memory.</summary>
    private delegate double[] Preconditioner(double[] currents, double[] spare);

    /// <param name="currents">They must sum to zero over each group that has no path to ground.</param>
    /// <param name="tolerance">The residual to reach, relative to the currents.</param>
    public (double[] Potentials, bool Solved) Solve(double[] currents, double tolerance)
    {
        if (_dense is not null)
            return (_dense.Solve(currents), true);
        if (_sparse is null)
        {
            var quick = ConjugateGradients(currents, tolerance, DivideByDiagonal, DiagonalSteps);
            if (quick.Solved)
                return quick;
            _sparse = new SparseFactor(laplacian);
        }

        return ConjugateGradients(currents, tolerance, (residual, _) => _sparse.Solve(residual), FactorSteps);
    }

    private double[] DivideByDiagonal(double[] currents, double[] result)
    {
        var diagonal = laplacian.Diagonal;
        for (var item = 0; item < result.Length; item++)
            result[item] = diagonal[item] > 0 ? currents[item] / diagonal[item] : 0;
        return result;
    }

    private (double[] Potentials, bool Solved) ConjugateGradients(
        double[] currents,
        double tolerance,
        Preconditioner precondition,
        int steps
    )
    {
        var potentials = new double[currents.Length];
        var image = new double[currents.Length];
        double[] residual = [.. currents];
        var direction = precondition(residual, new double[currents.Length]);
        var energy = Vectors.Dot(residual, direction);
        var goal = tolerance * tolerance * energy;
        for (; steps > 0 && energy > goal; steps--)
        {
            laplacian.Multiply(direction, image);
            var curvature = Vectors.Dot(direction, image);
            if (!(curvature > 0))
                break;

            Vectors.AddScaled(potentials, direction, energy / curvature);
            Vectors.AddScaled(residual, image, -energy / curvature);
            var next = precondition(residual, spare: image);
            var nextEnergy = Vectors.Dot(residual, next);
            Vectors.AddScaled(next, direction, nextEnergy / energy);
            image = direction;
            direction = next;
            energy = nextEnergy;
        }

        return (potentials, energy <= goal);
    }
}
