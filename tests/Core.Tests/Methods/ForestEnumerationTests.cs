using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Forest;

namespace DistributedSampler.Core.Tests.Methods;

/// <summary>Walks every result of a fixed schedule, and every deal, shuffle and attempt of the real kernel.</summary>
public sealed class ForestEnumerationTests
{
    public static TheoryData<string, string, int, int, int> Blocks { get; } =
        new()
        {
            { "01 12 01 12 01 12", "1 1 1", 3, 1, 3 },
            { "01 12 02 01 12 02", "1 1 1", 3, 2, 3 },
            { "01 12 01 12 02", "2 5 1", 4, 3, 2 },
            { "012 01 12 012 02", "1 3 2", 3, 2, 2 },
            { "01 12 23 01 12 23", "1 1 1 1", 4, 3, 2 },
            { "013 12 23 02 23 01", "2 1 1 2", 3, 2, 2 },
            { "01 12 23 34 13 04", "1 1 1 1 1", 3, 3, 1 },
        };

    // The further sets have a hub that takes every card, one that leaves some, and two that tie to be it.
    [Theory]
    [MemberData(nameof(Blocks))]
    [InlineData("012 012 012 012", "1 5 2", 3, 2, 2)]
    [InlineData("0123 0123 123 01", "2 4 3 1", 2, 2, 1)]
    [InlineData("0123 0123 012 23", "3 1 2 3", 2, 2, 1)]
    public void Given_their_number_the_samples_of_a_block_are_independent_with_the_true_law(
        string schedule,
        string weights,
        int stopCards,
        int patience,
        int mostSamples
    ) => AssertExact(new Case(schedule, weights, stopCards, patience), mostSamples);

    [Theory]
    [MemberData(nameof(Blocks))]
    public void So_they_are_under_the_first_version(
        string schedule,
        string weights,
        int stopCards,
        int patience,
        int mostSamples
    ) => AssertExact(new Case(schedule, weights, stopCards, patience, ForestVersion.First), mostSamples);

    [Theory]
    [InlineData(Mistake.FixedShares)]
    [InlineData(Mistake.EveryChoiceGivesACard)]
    [InlineData(Mistake.StopsAtTheBottom)]
    public void The_same_walk_shows_the_bias_of_a_wrong_deal(Mistake mistake)
    {
        var law = JointLaw(new Case("012 01 12 012 02", "1 3 2", 3, 2, Mistake: mistake));
        Assert.Equal(1, law.Values.Sum(), 1e-10);
        Assert.InRange(WorstError(law, 3), 0.01, 1);
    }

    private static void AssertExact(Case block, int mostSamples)
    {
        var law = JointLaw(block);
        Assert.Equal(1, law.Values.Sum(), 1e-10);
        Assert.Equal(mostSamples, law.Keys.Max(samples => samples.Length));
        Assert.InRange(WorstError(law, block.Weights.Split(' ').Length), 0, 1e-10);
    }

    private static double[] Truth(int n) =>
        [.. Enumerable.Range(0, n).Select(item => Math.Pow(0.45, item) * 0.55 / (1 - Math.Pow(0.45, n)))];

    /// <summary>
    /// The largest gap between the law of the samples, given their number, and the product of the true laws.
    /// </summary>
    private static double WorstError(Dictionary<string, double> law, int n)
    {
        var truth = Truth(n);
        var byCount = law.AggregateBy(outcome => outcome.Key.Length, 0.0, (sum, outcome) => sum + outcome.Value);
        var chanceOfCount = byCount.ToDictionary();
        double Product(string samples) => samples.Aggregate(1.0, (product, item) => product * truth[item - '0']);
        return law.Max(outcome => Math.Abs((outcome.Value / chanceOfCount[outcome.Key.Length]) - Product(outcome.Key)));
    }

    private static Dictionary<string, double> JointLaw(Case test)
    {
        var weights = new Weights([.. test.Weights.Split(' ').Select(weight => Math.Log(weight[0] - '0'))]);
        var sets = test.Schedule.Split(' ').Select(set => set.Select(item => item - '0').ToArray()).ToArray();
        var truth = Truth(weights.Count);
        var piles = new Piles(weights, test.Version, null);
        var kernel = new ForestKernel(weights, test.Patience, test.Version);

        // Deals that give the same piles have the same future, so one of them is played out for all.
        var deals = new Dictionary<string, (Block Block, int[] Choices, double Own, double All)>();
        var blocks = AllChoices.Of(choices => Make.Block(sets.Select(set => choices.Compare(set, truth))));
        foreach (var (block, likelihood) in blocks)
        {
            foreach (var (choices, chance) in AllChoices.Of(choices => Deal(piles, block, test, choices)))
            {
                var all = Enumerable.Range(0, weights.Count).Select(piles.Unread);
                var key = string.Join('|', all.Select(pile => string.Join(' ', pile.Order())));
                var deal = deals.GetValueOrDefault(key, (block, choices.Taken, chance, 0));
                deals[key] = deal with { All = deal.All + (likelihood * chance) };
            }
        }

        var law = new Dictionary<string, double>();
        foreach (var deal in deals.Values)
        {
            var plays = AllChoices.Of(choices => Play(kernel, deal.Block, test, choices), deal.Choices);
            foreach (var (samples, chance) in plays)
                law[samples] = law.GetValueOrDefault(samples) + (chance / deal.Own * deal.All);
        }

        return law;
    }

    private static AllChoices Deal(Piles piles, Block block, Case test, AllChoices choices)
    {
        choices.Shuffles = false;
        choices.Mistake = test.Mistake;
        piles.Deal(block, test.StopCards, ref choices);
        return choices;
    }

    private static string Play(ForestKernel kernel, Block block, Case test, AllChoices choices)
    {
        choices.Mistake = test.Mistake;
        var outcomes = kernel.PlayOut(block, test.StopCards, choices);
        return string.Concat(outcomes.Where(outcome => outcome != ForestKernel.Failed));
    }

    private sealed record Case(
        string Schedule,
        string Weights,
        int StopCards,
        int Patience,
        ForestVersion Version = ForestVersion.Second,
        Mistake Mistake = Mistake.None
    );
}
