using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace DistributedSampler.Core.Numerics;

/// <summary>
/// The second smallest eigenvalue of the Laplacian in which each pair weighs the share of comparisons that showed it.
/// </summary>
internal static class Fiedler
{
    private const int MostSteps = 60;

    /// <summary>0 when the items are not connected.</summary>
    public static double Of(WinCounts counts)
    {
        if (counts.ItemCount < 2 || !Components.IsOne(Components.Connected(counts)))
            return 0;

        var rows = counts.Rows;
        var weights = new List<double>();
        for (var row = 0; row < rows.Count; row++)
        {
            var spokes = rows.IsPairs ? 1 : rows[row].Length;
            for (var i = 0; i < spokes; i++)
                weights.Add(spokes * counts.Counts[row] / counts.Total);
        }

        var laplacian = new Laplacian(counts.ItemCount, [new Links(rows, [.. weights])]);
        return Gap(laplacian, Vectors.Filled(counts.ItemCount, 1));
    }

    /// <summary>The least positive λ with L·v = λ·mass·v on a connected network, by Lanczos on the inverse.</summary>
    public static double Gap(Laplacian laplacian, double[] mass)
    {
        var solver = new LaplacianSolver(laplacian);
        var random = Xoshiro.For(0, Purpose.Probe, 2);
        var tolerance = laplacian.Count <= Laplacian.DenseLimit ? 1e-10 : 1e-4;
        var roots = Array.ConvertAll(mass, Math.Sqrt);
        double[] level = [.. roots];
        Orthonormalize(level, []);
        List<double[]> basis = [level];
        var next = Array.ConvertAll(mass, _ => random.NextUnit());
        Orthonormalize(next, basis);

        var projection = Matrix<double>.Build.Dense(MostSteps + 1, MostSteps + 1);
        var largest = 0.0;
        for (var step = 0; step < Math.Min(MostSteps, laplacian.Count - 1); step++)
        {
            basis.Add(next);
            next = Scaled(solver.Solve(Scaled(next, roots), tolerance).Potentials, roots);
            projection[step, step] = Vectors.Dot(next, basis[^1]);
            var rest = Orthonormalize(next, basis);
            projection[step, step + 1] = rest;
            projection[step + 1, step] = rest;

            var before = largest;
            var filled = projection.SubMatrix(0, step + 1, 0, step + 1);
            largest = filled.Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Real);
            if (Math.Min(rest, largest - before) <= tolerance * largest)
                break;
        }

        return 1 / largest;
    }

    private static double[] Scaled(double[] values, double[] factors) =>
        [.. values.Select((value, i) => value * factors[i])];

    /// <summary>Returns the length that was left once the basis was taken out.</summary>
    private static double Orthonormalize(double[] vector, List<double[]> basis)
    {
        foreach (var unit in basis.Concat(basis))
            Vectors.AddScaled(vector, unit, -Vectors.Dot(vector, unit));
        var length = Math.Sqrt(Vectors.Dot(vector, vector));
        for (var i = 0; i < vector.Length && length > 0; i++)
            vector[i] /= length;
        return length;
    }
}
