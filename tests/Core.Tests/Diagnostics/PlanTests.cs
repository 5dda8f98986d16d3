using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Tests.Diagnostics;

public sealed class PlanTests
{
    /// <summary>The measured means come from other files of the same design, which the forecast never saw.</summary>
    [Theory]
    [InlineData("complete,items=4", 300_000)]
    [InlineData("complete,items=32", 30_000)]
    [InlineData("valley,items=9", 60_000)]
    [InlineData("star,items=20", 20_000)]
    [InlineData("complete,items=10,set=4", 5_000)]
    public void Forecasts_are_within_30_percent_wherever_20_samples_come(string spec, int rows)
    {
        int SamplesFromFreshFile(Method method, int seed)
        {
            var table = Make.Simulator(spec, seed).Table(rows);
            return SequentialRun.OfTable(table, new RunSettings(method, seed)).Samples().Count();
        }

        var ratios = new List<double>();
        foreach (var forecast in Assessment.Of(Make.Simulator(spec, seed: 0).Table(rows)).Forecasts)
        {
            var mean = Enumerable.Range(1, 6).Average(seed => SamplesFromFreshFile(forecast.Method, seed));
            if (mean >= 20)
                ratios.Add(forecast.ExpectedSamples / mean);
        }

        Assert.InRange(ratios.Count, 3, 4);
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.7, 1.3));
    }

    [Fact]
    public void The_floor_comes_from_the_item_that_loses_least()
    {
        var limits = YieldLimits.Of(
            Make.Counts(3, ([0, 1], 600), ([1, 0], 300), ([1, 2], 75), ([2, 1], 25)),
            [Math.Log(6), Math.Log(3), 0]
        );
        Assert.Equal(0.9 * 1_000 / 75, limits.Floor, 1e-9);
        var bottleneck = Assert.Single(limits.Bottlenecks);
        Assert.Equal((2, 100, 75), (bottleneck.Item, bottleneck.Comparisons, bottleneck.Losses));
        Assert.Equal(3, limits.Phi(), 1e-9);
    }

    [Fact]
    public void Unlinked_and_unbeaten_items_are_named()
    {
        (int[], double)[] core = [([0, 1], 5), ([1, 2], 5), ([2, 0], 5), ([3, 0], 1)];
        var oneUnbeaten = YieldLimits.Of(Make.Counts(4, core));
        Assert.True(oneUnbeaten is { CanSample: true, Unbeaten: [3], Unlinked: [] });

        var twoUnbeaten = YieldLimits.Of(Make.Counts(5, [.. core, ([4, 1], 1)]));
        Assert.True(twoUnbeaten is { CanSample: false, Unbeaten: [3, 4], MostSamples: 0 });

        var split = YieldLimits.Of(Make.Counts(6, [.. core, ([4, 5], 1)]));
        Assert.True(split is { CanSample: false, Unlinked: [4, 5], Groups: 2 });
        Assert.Equal([(4, 0)], YieldAdvice.NextPairs(split));
    }

    [Fact]
    public void A_rare_item_is_the_bottleneck_and_leaving_it_out_gives_what_was_said()
    {
        var common = Make.Simulator("complete,items=12").Counts(40_000);
        var limits = YieldLimits.Of(common.Merge(Make.Counts(13, ([12, 3], 14), ([3, 12], 16))));
        var restriction = YieldAdvice.Restrictions(limits).First();
        Assert.Equal((12, 12), (limits.Bottlenecks[0].Item, YieldAdvice.NextPairs(limits)[0].First));
        Assert.Equal((50, 12), (restriction.MinComparisons, restriction.Items));

        var table = new ComparisonTable(12, common.Rows, [.. common.Counts.ToArray().Select(count => (long)count)]);
        var samples = SequentialRun.OfTable(table, new RunSettings(Method.Forest, 1)).Samples().Count();
        Assert.InRange(restriction.ExpectedSamples / samples, 0.7, 1.3);
    }

    [Fact]
    public void The_two_peaks_of_a_valley_should_meet()
    {
        var limits = YieldLimits.Of(Make.Simulator("valley,items=11").Counts(100_000));
        Assert.True(YieldAdvice.NextPairs(limits)[0] is (0, 10) or (10, 0));
    }

    [Fact]
    public void No_comparisons_give_no_limits_and_no_advice()
    {
        var limits = YieldLimits.Of(WinCounts.Empty);
        Assert.True(limits is { CanSample: false, Floor: 0, Bottlenecks: [] });
        Assert.Empty(YieldAdvice.Restrictions(limits));
        Assert.Empty(YieldAdvice.NextPairs(limits));
        Assert.Null(ModelCheck.Of(WinCounts.Empty).PValue);
    }
}
