using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Tests.Methods;

/// <summary>
/// Samples from a million rows with default settings, learning counted. Each bound lies four or more standard
/// deviations below the mean.
/// </summary>
public sealed class YieldTests
{
    [Theory]
    [InlineData("complete,items=64", Method.Forest, 4_650)]
    [InlineData("complete,items=64", Method.Cftp, 200)]
    [InlineData("valley,items=21", Method.Forest, 850)]
    [InlineData("valley,items=21", Method.Cftp, 65)]
    public void A_million_rows_give_at_least(string spec, Method method, int samples)
    {
        var table = Make.Simulator(spec).Table(1_000_000);
        var run = SequentialRun.OfTable(table, new RunSettings(method, 1));
        Assert.InRange(run.Samples().Count(), samples, YieldLimits.Of(WinCounts.Of(table)).MostSamples);
    }

    [Theory]
    [InlineData("complete,items=200", 50_000, 48)]
    [InlineData("complete,items=16,set=4", 20_000, 480)]
    public void Short_inputs_and_sets_give_forest_at_least(string spec, int rows, int mean)
    {
        var table = Make.Simulator(spec).Table(rows);
        int Samples(int seed) => SequentialRun.OfTable(table, new RunSettings(Method.Forest, seed)).Samples().Count();
        Assert.InRange(Enumerable.Range(1, 4).Average(Samples), mean, rows);
    }

    [Theory]
    [InlineData("complete,items=20", 0, 0)]
    [InlineData("valley,items=21", 0.75, 1)]
    public void Cftp_scales_only_where_it_pays(string spec, double leastGamma, double mostGamma)
    {
        var run = SequentialRun.OfTable(Make.Simulator(spec).Table(300_000), new RunSettings(Method.Cftp, 1));
        Assert.NotEmpty(run.Samples().ToArray());
        Assert.InRange(run.State.Epoch!.Gamma, leastGamma, mostGamma);
    }

    [Fact]
    public void The_warm_up_of_the_paper_follows_its_rule()
    {
        var settings = new RunSettings(Method.Paper, 1)
        {
            Count = 1,
            Epsilon = 0.05,
            Delta = 0.01,
        };
        var run = Make.Simulator("complete,items=8").Run(settings);
        Assert.Single(run.Samples());
        Assert.InRange(run.State.Learning / (8 * Math.Log(100) / (2.0 / 7 * 0.05 * 0.05)), 1, 1.2);
    }
}
