using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;

namespace DistributedSampler.Core.Tests.Guarantees;

public sealed class DefaultMethodTests
{
    [Theory]
    [InlineData("complete,items=3", 5000, Method.Forest)]
    [InlineData("complete,items=6,set=5", 5000, Method.Cftp)]
    [InlineData("complete,items=100,set=3", 30_000, Method.Forest)]
    public void The_default_suits_the_sets_that_were_shown(string design, int rows, Method expected) =>
        Assert.Equal(expected, DefaultMethod.For(Make.Simulator(design).Table(rows), keepOrder: false));

    /// <summary>The sizes reach from too few sets for any method to plenty, so the choice is close for some.</summary>
    [Fact]
    public void Neither_the_results_nor_their_order_change_it()
    {
        var choices = new HashSet<Method>();
        for (var rows = 10; rows < 150; rows += 3)
        {
            var sets = Make.Simulator("complete,items=8,set=4", seed: rows).Read(0, rows).Rows();
            var upsets = sets.Select(set => set.WonBy(set.Max())).OrderBy(set => set[0]);
            var chosen = DefaultMethod.For(new ComparisonTable(8, Make.Block(sets)), keepOrder: false);
            Assert.Equal(chosen, DefaultMethod.For(new ComparisonTable(8, Make.Block(upsets)), keepOrder: false));
            choices.Add(chosen);
        }

        Assert.Equal(2, choices.Count);
    }
}
