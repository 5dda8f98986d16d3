using DistributedSampler.Core;

namespace DistributedSampler.Formats.Tests;

/// <summary>What a fit makes of the rows that only it can use.</summary>
public sealed class FittedInputTests
{
    [Theory]
    [InlineData("a,b,wins_a,wins_b,ties\nx,y,6,2,2", false, 0.75)]
    [InlineData("a,b,wins_a,wins_b,ties\nx,y,6,2,2", true, 0.7)]
    [InlineData("winner,loser,weight\nx,y,0.35\ny,x,0.15", false, 0.7)]
    [InlineData("left,right,outcome\nx,y,0.9\ny,x,0.5", true, 0.7)]
    public void Ties_weights_and_fractions_count_as_shares_of_a_win(string text, bool halveTies, double expected) =>
        Assert.Equal(expected, Fitting.Of(text, ties: halveTies ? Ties.Half : Ties.Drop).Line("x").Probability, 1e-9);

    [Fact]
    public void A_tied_item_is_chosen_over_those_below_it_and_not_over_those_it_ties()
    {
        var tied = Fitting.Of("ranking\na>b=c>d\nd>c>a=b");
        var spelt = Fitting.Of("winner,losers\na,b|c|d\nb,d\nc,d\nd,a|b|c\nc,a|b");

        Assert.Equal(
            spelt.Items.Select(line => (line.Item, Math.Round(line.LogStrength, 9))),
            tied.Items.Select(line => (line.Item, Math.Round(line.LogStrength, 9)))
        );
    }
}
