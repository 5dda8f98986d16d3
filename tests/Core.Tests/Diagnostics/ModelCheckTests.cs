using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Tests.Runs;

namespace DistributedSampler.Core.Tests.Diagnostics;

public sealed class ModelCheckTests
{
    private const int Seeds = 400;

    [Theory]
    [InlineData("complete,items=3", 300)]
    [InlineData("complete,items=10", 20_000)]
    [InlineData("complete,items=10,ratio=1000", 1_000)]
    [InlineData("complete,items=40", 800)]
    [InlineData("complete,items=60,ratio=100", 600)]
    [InlineData("sparse,items=50", 500)]
    [InlineData("sparse,items=420", 4_000)]
    [InlineData("grid,items=36", 600)]
    [InlineData("complete,items=12,set=4", 500)]
    [InlineData("complete,items=4,set=3", 20_000)]
    public void Data_that_follow_the_model_fail_its_test_as_often_as_stated(string spec, int rows) =>
        AssertNominal(seed => ModelCheck.Of(Make.Simulator(spec, seed).Counts(rows)).PValue);

    [Fact]
    public void So_do_rankings()
    {
        double[] truth = [8, 5, 3, 2, 1, 1];
        AssertNominal(seed =>
            ModelCheck.Of(WinCounts.Of(Scenarios.Rankings(truth, 200, seed, [0, 1, 2, 3, 4, 5], [0, 2, 5]))).PValue
        );
    }

    [Theory]
    [InlineData(6, 2_000)]
    [InlineData(50, 600)]
    public void So_do_sides_without_an_advantage_although_the_stronger_is_mostly_first(int items, int rows) =>
        AssertNominal(seed => Sides(items, rows, advantage: 0, seed)?.PValue);

    [Fact]
    public void A_home_advantage_is_found_and_measured()
    {
        var bias = Sides(20, 20_000, advantage: 0.3, seed: 1)!;
        Assert.True(bias.IsClear);
        Assert.InRange(bias.LogOdds, 0.23, 0.37);
    }

    [Fact]
    public void An_item_that_is_always_first_says_nothing_about_position() =>
        Assert.Null(
            PositionBias.Of(Make.Counts(3, ([0, 1], 700), ([0, 2], 800)), Make.Counts(3, ([1, 0], 300), ([2, 0], 200)))
        );

    [Fact]
    public void Rock_paper_scissors_is_caught_and_named()
    {
        var cycle = Make.Counts(4, ([0, 1], 70), ([1, 2], 70), ([2, 0], 70));
        var upsets = Make.Counts(4, ([1, 0], 30), ([2, 1], 30), ([0, 2], 30));
        var evenPairs = Make.Counts(4, ([0, 3], 50), ([3, 0], 50), ([1, 3], 50), ([3, 1], 50));

        var check = ModelCheck.Of(cycle.Merge(upsets).Merge(evenPairs));

        Assert.True(check.IsClearlyViolated);
        Assert.Equal(2, check.DegreesOfFreedom);
        Assert.Equal(6 * ((70 * Math.Log(1.4)) + (30 * Math.Log(0.6))), check.Deviance, 1e-6);
        Assert.Equal(
            [(0, 1), (1, 2), (2, 0)],
            Assert.Single(check.Cycles()).Select(leg => (leg.First, leg.Second)).Order()
        );
        Assert.Equal(
            [(0, 1), (1, 2), (2, 0)],
            check.WorstPairs().Take(3).Select(pair => (pair.First, pair.Second)).Order()
        );
    }

    [Fact]
    public void It_is_caught_among_many_items_that_met_about_once()
    {
        double[] chanceByDistance = [0.5, 0.8, 0.2];
        var random = Xoshiro.For(1, Purpose.Simulation);
        var counts = new WinCountsBuilder();
        foreach (var pair in Make.Simulator("complete,items=90,ratio=1").Read(0, 4_000).Rows())
        {
            var chance = chanceByDistance[(pair[0] - pair[1] + 90) % 3];
            counts.Add(random.NextUnit() < chance ? pair : [pair[1], pair[0]]);
        }

        Assert.True(ModelCheck.Of(counts.Build(90)).IsClearlyViolated);
    }

    [Fact]
    public void A_tree_of_pairs_cannot_contradict_the_model() =>
        Assert.Null(ModelCheck.Of(Make.Simulator("path,items=9").Counts(5_000)).PValue);

    /// <summary>At a true rate of 5%, a count outside this range has a chance of about 1 in 10,000.</summary>
    private static void AssertNominal(Func<int, double?> pValue)
    {
        double[] values = [.. Enumerable.Range(0, Seeds).Select(seed => pValue(seed)!.Value)];
        Assert.InRange(values.Count(p => p < 0.05), 5, 38);
        Assert.InRange(values.Count(p => p < 0.001), 0, 4);
    }

    private static PositionBias? Sides(int items, int rows, double advantage, int seed)
    {
        var simulator = Make.Simulator($"complete,items={items}", seed);
        var random = Xoshiro.For(seed, Purpose.Probe);
        var byFirst = new WinCountsBuilder();
        var bySecond = new WinCountsBuilder();
        foreach (var pair in simulator.Read(0, rows).Rows())
        {
            var (first, second) = random.NextUnit() < 0.8 ? (pair.Min(), pair.Max()) : (pair.Max(), pair.Min());
            var logs = simulator.LogProbabilities;
            var oddsAgainst = Math.Exp(logs[second] - logs[first] - advantage);
            if (random.NextUnit() * (1 + oddsAgainst) < 1)
                byFirst.AddPair(first, second);
            else
                bySecond.AddPair(second, first);
        }

        return PositionBias.Of(byFirst.Build(items), bySecond.Build(items));
    }
}
