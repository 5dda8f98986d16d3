using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DistributedSampler.Core.Tests.Methods;

public sealed class StopCardTests
{
    /// <summary>
    /// With a patience of 1, K = 0.7 / Σ 1/λ makes about half of the attempts succeed, where λ runs over the spectrum
    /// of diag(p)⁻¹·L. L must count the cards from x to w apart from those from w to x: the two agree only when γ = 1.
    /// </summary>
    [Theory]
    [InlineData(0.0, true, true)]
    [InlineData(1.0, true, true)]
    [InlineData(1.0, false, true)]
    [InlineData(0.0, false, false)]
    public void The_spectrum_of_the_cards_sets_the_share_of_attempts_that_succeed(
        double gamma,
        bool directed,
        bool aboutHalf
    )
    {
        const int Rows = 1_000_000;
        var simulator = Make.Simulator("valley,items=11");
        var counts = simulator.Counts(Rows);
        var logP = Vectors.NormalizeLogs([.. simulator.LogProbabilities.Select(log => gamma * log)]);
        var cards = Matrix<double>.Build.Dense(11, 11);
        foreach (var (row, pair) in counts.Rows.Rows().Index())
            cards[pair[1], pair[0]] = counts.Counts[row] * Math.Min(1, Math.Exp(logP[pair[1]] - logP[pair[0]]));
        cards = directed ? cards : (cards + cards.Transpose()) / 2;
        var laplacian = Matrix<double>.Build.DenseOfDiagonalVector(cards.RowSums()) - cards;
        var generator = laplacian.MapIndexed((x, _, value) => value / Math.Exp(logP[x]));
        var spectrum = generator.Evd().EigenValues.Select(value => value.Real).Order().Skip(1);
        var stopCards = 0.7 / spectrum.Sum(value => 1 / value);

        var kernel = new ForestKernel(new Weights(logP), patience: 1, ForestVersion.Second);
        var outcomes = kernel.PlayOut(simulator.Read(0, Rows), (int)stopCards, new SeededDealer(1, 0));
        Assert.Equal(aboutHalf, outcomes.Average(outcome => outcome >= 0 ? 1 : 0) is > 0.47 and < 0.63);
    }

    [Theory]
    [InlineData("complete,items=64")]
    [InlineData("sparse,items=100")]
    [InlineData("star,items=30")]
    [InlineData("valley,items=11")]
    [InlineData("complete,items=16,set=4")]
    public void The_cost_model_is_within_30_percent_of_the_forest_kernel(string spec)
    {
        const int Rows = 500_000;
        var simulator = Make.Simulator(spec);
        var tuned = new CostModel(Method.Forest, simulator.Counts(Rows), Rows, simulator.LogProbabilities).Best();
        var kernel = new ForestKernel(new Weights(tuned.LogWeights), ForestTuner.Patience, ForestVersion.Second);
        var outcomes = kernel.PlayOut(simulator.Read(0, Rows), (int)(tuned.StopRate * Rows), new SeededDealer(1, 0));
        var samples = outcomes.Count(outcome => outcome >= 0);
        Assert.InRange(tuned.SampleCost * samples / Rows, 0.7, 1.3);
    }
}
