using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Core.Tests.Models;

public sealed class FitterTests
{
    [Fact]
    public void Two_items_at_7_to_3_have_a_closed_form()
    {
        var counts = Make.Counts(2, ([0, 1], 7), ([1, 0], 3));
        var estimate = Fitter.Fit(counts);
        var errors = StandardErrors.Of(counts, estimate.LogStrengths);
        Assert.True(estimate.Converged);
        Assert.Equal(0.7, estimate.Probabilities()[0], 1e-12);
        Assert.Equal(1 / 2.1, errors.ContrastVariance(0, 1), 1e-12);
        Assert.Equal(Math.Sqrt(1 / 2.1) / 2, errors.Values[1], 1e-12);
    }

    [Theory]
    [InlineData("complete,items=30", 20_000, 0)]
    [InlineData("complete,items=12,set=4", 5_000, 0)]
    [InlineData("complete,items=600,set=3", 60_000, 0)]
    [InlineData("complete,items=600,set=3", 400, 0.01)]
    [InlineData("sparse,items=2000", 200_000, 0)]
    [InlineData("sparse,items=2000", 3_000, 0.001)]
    [InlineData("grid,items=10000", 1_000_000, 0)]
    [InlineData("star,items=1000", 300_000, 0)]
    [InlineData("valley,items=5000", 500_000, 0)]
    [InlineData("cycle,items=3000", 6_000, 0.01)]
    public void At_the_fit_expected_wins_equal_wins(string spec, int rows, double prior)
    {
        var counts = Make.Simulator(spec).Counts(rows);
        var estimate = Fitter.Fit(counts, new FitterOptions { Prior = prior });
        Assert.True(estimate.Converged);
        Assert.InRange(estimate.Iterations, 1, 25);
        Assert.InRange(Math.Abs(estimate.LogStrengths.Average()), 0, 1e-9);
        var scores = Score(counts, estimate.LogStrengths);
        Assert.All(scores.Index(), score => Assert.Equal(prior * estimate.LogStrengths[score.Index], score.Item, 1e-7));
    }

    [Fact]
    public void A_path_of_100000_items_is_fitted_although_its_strengths_underflow()
    {
        const int Items = 100_000;
        var rows = new List<(int[], double)>();
        for (var item = 1; item < Items; item++)
        {
            rows.Add(([item - 1, item], 2));
            rows.Add(([item, item - 1], 1));
        }

        var estimate = Fitter.Fit(Make.Counts(Items, [.. rows]));
        Assert.True(estimate.Converged);
        Assert.Equal((Items - 1) * Math.Log(2), estimate.LogStrengths[0] - estimate.LogStrengths[^1], 1e-5);
        Assert.Equal(0.5, estimate.Probabilities()[0], 1e-9);
    }

    [Fact]
    public void Counts_in_the_billions_fit_beside_single_votes()
    {
        var estimate = Fitter.Fit(
            Make.Counts(4, ([0, 1], 9e10), ([1, 0], 1), ([1, 2], 1), ([2, 1], 2), ([2, 3], 3e10), ([3, 2], 1e10))
        );
        Assert.True(estimate.Converged);
        Assert.Equal(Math.Log(9e10 / 2 * 3), estimate.LogStrengths[0] - estimate.LogStrengths[3], 1e-5);
    }

    [Fact]
    public void A_strict_chain_has_no_maximum_without_a_prior_or_a_bound()
    {
        var chain = Make.Counts(3, ([0, 1], 5), ([1, 2], 5));
        Assert.False(Fitter.Fit(chain).Converged);
        Assert.True(Fitter.Fit(chain, new FitterOptions { Prior = 1e-6 }).Converged);

        var bounded = Fitter.Fit(chain, new FitterOptions { Phi = 4 });
        Assert.True(bounded.Converged);
        Assert.Equal(16.0 / 21, bounded.Probabilities()[0], 1e-7);
    }

    [Fact]
    public void Unlinked_groups_have_no_single_maximum_and_infinite_errors()
    {
        var counts = Make.Counts(4, ([0, 1], 2), ([1, 0], 1), ([2, 3], 1), ([3, 2], 1));
        var estimate = Fitter.Fit(counts);
        Assert.False(estimate.Converged);
        Assert.All(StandardErrors.Of(counts, estimate.LogStrengths).Values, error =>
            Assert.Equal(double.PositiveInfinity, error)
        );
    }

    [Theory]
    [InlineData("complete,items=10,ratio=30", 3.0)]
    [InlineData("complete,items=10,ratio=30,set=3", 3.0)]
    [InlineData("grid,items=500", 1.2)]
    [InlineData("path,items=6", 1.0)]
    public void The_bound_holds_and_no_small_move_within_it_does_better(string spec, double phi)
    {
        var counts = Make.Simulator(spec).Counts(30_000);
        var estimate = Fitter.Fit(counts, new FitterOptions { Phi = phi });
        var z = estimate.LogStrengths;
        var sets = counts.Rows.Rows();
        var ordered = sets.SelectMany(set => set.SelectMany(x => set.Select(y => (X: x, Y: y))));
        var pairs = ordered.Where(pair => pair.X != pair.Y).Distinct().ToArray();
        Assert.True(estimate.Converged);
        Assert.Equal(Math.Log(phi), pairs.Max(pair => z[pair.X] - z[pair.Y]), 1e-6);

        // An item that would gain by rising is held down by a bound, and likewise for falling.
        var tight = pairs.Where(pair => z[pair.X] - z[pair.Y] > Math.Log(phi) - 1e-6).ToArray();
        Assert.All(Score(counts, z).Index().Where(score => Math.Abs(score.Item) > 1e-3), score =>
            Assert.Contains(tight, pair => (score.Item > 0 ? pair.X : pair.Y) == score.Index)
        );
    }

    [Fact]
    public void A_warm_start_saves_steps_and_a_wild_one_does_no_harm()
    {
        var counts = Make.Simulator("sparse,items=50").Counts(20_000);
        var cold = Fitter.Fit(counts);
        var wild = Fitter.Fit(counts, warmStart: [.. cold.LogStrengths.Select(log => -20 * log)]);
        Assert.InRange(Fitter.Fit(counts, warmStart: cold.LogStrengths).Iterations, 0, 1);
        Assert.True(wild.Converged);
        Assert.Equal(cold.LogStrengths, wild.LogStrengths, (first, second) => Math.Abs(first - second) < 1e-9);
    }

    [Theory]
    [InlineData("sparse,items=20")]
    [InlineData("complete,items=20,set=4")]
    public void Intervals_of_95_percent_cover_about_that_many(string spec)
    {
        // 4,000 nearly independent intervals give a standard error of 0.0035, so the range is over four of them wide
        // each way.
        var covered = new List<bool>();
        for (var seed = 0; seed < 200; seed++)
        {
            var simulator = Make.Simulator(spec, seed);
            var counts = simulator.Counts(3_000);
            var fit = Fitter.Fit(counts).LogStrengths;
            var errors = StandardErrors.Of(counts, fit).Values;
            var mean = simulator.LogProbabilities.Average();
            foreach (var (item, truth) in simulator.LogProbabilities.Index())
                covered.Add(Math.Abs(fit[item] - (truth - mean)) < 1.96 * errors[item]);
        }

        Assert.InRange(covered.Average(inside => inside ? 1 : 0), 0.934, 0.966);
    }

    [Theory]
    [InlineData(-1, null)]
    [InlineData(double.NaN, null)]
    [InlineData(0, 0.5)]
    public void Options_out_of_range_are_refused(double prior, double? phi) =>
        Assert.Throws<InvalidInputException>(() =>
            Fitter.Fit(WinCounts.Empty, new FitterOptions { Prior = prior, Phi = phi })
        );

    private static double[] Score(WinCounts counts, double[] z)
    {
        var score = new double[z.Length];
        foreach (var (index, row) in counts.Rows.Rows().Index())
        {
            score[row[0]] += counts.Counts[index];
            foreach (var item in row)
                score[item] -= counts.Counts[index] / row.Sum(other => Math.Exp(z[other] - z[item]));
        }

        return score;
    }
}
