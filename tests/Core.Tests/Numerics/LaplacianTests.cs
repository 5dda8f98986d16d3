using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DistributedSampler.Core.Tests.Numerics;

public sealed class LaplacianTests
{
    [Theory]
    [InlineData("sparse,items=45", 0)]
    [InlineData("sparse,items=45", 0.3)]
    [InlineData("complete,items=37,set=4", 0)]
    public void Exact_variances_are_those_of_the_pseudoinverse(string spec, double ground)
    {
        var network = Hessian(spec, 2_000, ground);
        var n = network.Count;
        double[] Column(int item)
        {
            var unit = new double[n];
            unit[item] = 1;
            var column = new double[n];
            network.Multiply(unit, column);
            return column;
        }

        var matrix = Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, n).Select(Column));
        var centre = Enumerable.Range(1, n).Select(rank => 2.0 * rank / n / (n + 1)).ToArray();
        var contrasts = Matrix<double>.Build.Dense(n, n, (row, column) => (row == column ? 1 : 0) - centre[column]);
        var expected = (contrasts * (matrix + 1).Inverse() * contrasts.Transpose()).Diagonal();
        Assert.Equal(expected, network.Variances(centre), (first, second) => Math.Abs(first - second) < 1e-10);
        Assert.Equal(matrix.Diagonal(), network.Diagonal, (first, second) => Math.Abs(first - second) < 1e-10);
    }

    [Theory]
    [InlineData("sparse,items=600", 0, 0.05)]
    [InlineData("complete,items=600,set=3", 0.5, 0.02)]
    [InlineData("grid,items=600", 0, 0.2)]
    [InlineData("path,items=600", 0, 0.4)]
    public void Estimated_variances_are_near_the_exact_ones(string spec, double ground, double meanError)
    {
        var network = Hessian(spec, 30_000, ground);
        var centre = Vectors.Filled(network.Count, 1.0 / network.Count);
        var exact = new DenseFactor(network).Invert().Variances(centre);
        var errors = network.Variances(centre).Select((variance, item) => Math.Abs((variance / exact[item]) - 1));
        Assert.InRange(errors.Average(), 1e-6, meanError);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(21)]
    [InlineData(2_000)]
    public void The_Fiedler_value_of_a_path_has_a_closed_form(int n)
    {
        var path = WinCounts.Of(Make.Block(Enumerable.Range(1, n - 1).Select(item => new[] { item - 1, item })), n);
        Assert.Equal(1, Fiedler.Of(path) / ((2 - (2 * Math.Cos(Math.PI / n))) / (n - 1)), 1e-4);
    }

    [Fact]
    public void The_Fiedler_value_of_a_complete_design_has_a_closed_form()
    {
        var pairs = Enumerable.Range(0, 30).SelectMany(x => Enumerable.Range(0, x).Select(y => new[] { x, y }));
        Assert.Equal(2.0 / 29, Fiedler.Of(WinCounts.Of(Make.Block(pairs), 30)), 1e-9);
        Assert.Equal(5, Fiedler.Of(Make.Counts(5, ([0, 1, 2, 3, 4], 3))), 1e-9);
        Assert.Equal(0, Fiedler.Of(Make.Counts(3, ([0, 1], 3))));
    }

    private static Laplacian Hessian(string spec, int rows, double ground)
    {
        var simulator = Make.Simulator(spec);
        var likelihood = new ChoiceLikelihood(simulator.Counts(rows));
        likelihood.Gradient(simulator.LogProbabilities);
        return new Laplacian(simulator.Spec.ItemCount, [likelihood.Links], ground);
    }
}
