using DistributedSampler.Core.Tests.Runs;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Library;

public sealed class ComparisonsTests
{
    private static readonly double[] Truth = [0.1, 0.45, 0.15, 0.3];

    // Neither in ordinal order nor in order of strength, so that a slip in the renumbering shows.
    private static readonly string[] Names = ["tea", "Water", "coffee", "juice"];

    [Fact]
    public void Pairs_choices_and_rankings_together_give_the_true_law_and_fit()
    {
        var comparisons = new Comparisons();
        foreach (var row in Scenarios.Choices(Truth, 60_000, (row, _) => row % 2 == 0 ? [0, 1] : [1, 2, 3]).Rows())
        {
            if (row.Length == 2)
                comparisons.Add(Names[row[0]], Names[row[1]]);
            else
                comparisons.AddChoice(Names[row[0]], row[1..].Select(id => Names[id]));
        }

        var rankings = Scenarios.Rankings(Truth, 30_000, seed: 2, [0, 1, 2, 3]).Rows.Rows();
        foreach (var ranking in rankings.CountBy(row => string.Concat(row)))
            comparisons.AddRanking(ranking.Key.Select(id => Names[id - '0']), ranking.Value);

        var result = comparisons.Sample(new SampleOptions { Seed = 1, Method = Method.Forest });
        var fit = comparisons.Fit();
        Assert.Equal(
            (90_000, Method.Forest, RunStatus.InputExhausted, 120_000),
            (comparisons.Count, result.Method, result.Status, result.Accounts.Read)
        );
        Assert.InRange(result.Samples.Count, 5_000, 60_000);
        SampleChecks.AssertFollows([.. result.Samples.Select(name => Array.IndexOf(Names, name))], Truth);
        Assert.Equal(["Water", "juice", "coffee", "tea"], fit.Items.Select(item => item.Item));
        Assert.All(fit.Items, item => Assert.Equal(Truth[Array.IndexOf(Names, item.Item)], item.Probability, 0.01));
    }

    [Fact]
    public void A_ladder_is_sampled_in_its_order_and_its_seed_draws_it_again()
    {
        var comparisons = new Comparisons();
        var ladder = Scenarios.Choices(Truth, 100_000, (row, winner) => [winner, (winner + 1 + (row % 3)) % 4]);
        foreach (var row in ladder.Rows())
            comparisons.Add(Names[row[0]], Names[row[1]]);

        var options = new SampleOptions
        {
            KeepOrder = true,
            Count = 5_000,
            Seed = 1,
        };
        var result = comparisons.Sample(options);
        Assert.Equal((Method.Cftp, RunStatus.Completed), (result.Method, result.Status));
        SampleChecks.AssertFollows([.. result.Samples.Select(name => Array.IndexOf(Names, name))], Truth);

        var unseeded = comparisons.Sample(new SampleOptions { Budget = 2_000 });
        Assert.Equal(
            unseeded.Samples,
            comparisons.Sample(new SampleOptions { Budget = 2_000, Seed = unseeded.Seed }).Samples
        );
        Assert.Equal(RunStatus.BudgetExhausted, unseeded.Status);
        Assert.Equal(RunStatus.Cancelled, comparisons.Sample(options, new CancellationToken(canceled: true)).Status);
    }

    [Fact]
    public void Seven_to_three_is_fitted_without_a_prior_and_an_unbeaten_item_with_one()
    {
        var comparisons = new Comparisons();
        Assert.Empty(comparisons.Fit().Items);
        comparisons.Add("b", "a", 7);
        comparisons.Add("a", "b", 3);
        comparisons.Add("a", "never", 0);
        var fit = comparisons.Fit();
        Assert.Equal((true, 0, 2, "b"), (fit.Converged, fit.Prior, fit.Items.Count, fit.Items[0].Item));
        Assert.Equal(Math.Log(7.0 / 3) / 2, fit.Items[0].LogStrength, 1e-7);
        Assert.Equal(0.5 / Math.Sqrt(2.1), fit.Items[0].StandardError, 1e-7);

        comparisons.Add("c", "b");
        Assert.True(comparisons.Fit() is { Converged: true, Prior: > 0, Items: [{ Item: "c" }, _, _] });
    }

    [Fact]
    public void What_cannot_be_used_is_refused_and_leaves_nothing_behind()
    {
        var comparisons = new Comparisons();
        Assert.Throws<InvalidInputException>(() => comparisons.Sample());
        comparisons.Add("a", "b", 2);
        Assert.All(
            new Action[]
            {
                () => comparisons.Add("x", "x"),
                () => comparisons.Add("x", " "),
                () => comparisons.Add("x", null!),
                () => comparisons.Add("x", "y", -1),
                () => comparisons.Add("x", "y", long.MaxValue),
                () => comparisons.AddChoice("x", []),
                () => comparisons.AddChoice("x", ["y", "x"]),
                () => comparisons.AddRanking(Enumerable.Range(0, int.MaxValue).Select(item => $"{item}")),
                () => comparisons.Sample(new SampleOptions { Count = 0 }),
                () => comparisons.Sample(new SampleOptions { Method = (Method)9 }),
                () => comparisons.Sample(new SampleOptions { KeepOrder = true }),
            },
            action => Assert.Throws<InvalidInputException>(action)
        );
        Assert.Equal((2, 2), (comparisons.Count, comparisons.Fit().Items.Count));
    }
}
