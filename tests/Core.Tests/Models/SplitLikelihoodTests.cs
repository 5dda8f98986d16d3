using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Models.Pairs;

namespace DistributedSampler.Core.Tests.Models;

public sealed class SplitLikelihoodTests
{
    private const int Items = 7;
    private const int Results = 3_001;

    [Fact]
    public void Its_parts_add_up_to_the_whole_at_each_point()
    {
        var random = new Random(1);
        var table = RandomTable(random);
        var whole = new PairLikelihood(table, Range.All);
        var split = new SplitLikelihood(table);

        for (var round = 0; round < 2; round++)
        {
            var point = Numbers(random, Items + table.TermCount);
            var expected = AllOf(whole, point);
            var actual = AllOf(split, point);

            Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) < 1e-9);
        }
    }

    private static double[] Numbers(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];

    private static double[] AllOf(ILikelihood likelihood, double[] point)
    {
        var gradient = likelihood.Gradient(point);
        var border = likelihood.Border.Columns.Concat(likelihood.Border.Corner).SelectMany(values => values);
        var slopes = new double[point.Length];
        likelihood.Score(Results - 1, slopes, new double[2]);
        return [.. gradient, .. likelihood.Links.Weights, .. border, .. slopes];
    }

    private static ResultTable RandomTable(Random random)
    {
        var pairs = new BlockBuilder();
        while (pairs.Count < Results)
        {
            var winner = random.Next(Items);
            pairs.AddPair(winner, (winner + random.Next(1, Items)) % Items);
        }

        var rows = pairs.Build();
        return new ResultTable
        {
            ItemCount = Items,
            Rows = rows,
            Counts = Numbers(random, Results),
            IsTie = Array.ConvertAll(Numbers(random, Results), number => number < 0.2),
            TieShare = 0.2,
            Model = PairModels.For(Ties.Davidson),
            Covariates = [new("x", Numbers(random, Results), 1), new("y", Numbers(random, Results), 1)],
            Links = DistinctPairs.Of(rows, Items),
        };
    }
}
