namespace DistributedSampler.Node.Tests;

public sealed class FitMisfitTests
{
    private const string Warning = "warning: The votes do not follow the model";

    /// <summary>Each beats the next four times in five, which no strengths explain.</summary>
    private const string Cycle =
        "rock,scissors,80\nscissors,paper,80\npaper,rock,80\n" + "scissors,rock,20\npaper,scissors,20\nrock,paper,20\n";

    [Theory]
    [InlineData("fit -")]
    [InlineData("fit - --ties half --output json")]
    [InlineData("fit - --errors sandwich --output csv")]
    [InlineData("fit - --min-comparisons 2")]
    public void A_cycle_is_fitted_with_a_warning(string line) =>
        Dsampler.RunWithInput("winner,loser,count\n" + Cycle, line.Split(' ')).Expect(0).Says(Warning).Prints("rock");

    [Fact]
    public void Weights_are_no_numbers_of_votes_and_are_not_tested()
    {
        var fit = Dsampler.RunWithInput("winner,loser,weight\n" + Cycle, "fit", "-", "--verbose").Expect(0);

        Assert.DoesNotContain(Warning, fit.Says("The model was not tested").Stderr);
    }

    /// <summary>The false-alarm rate is under 1 in 10,000 seeds.</summary>
    [Fact]
    public void Votes_that_follow_the_model_get_no_warning()
    {
        var fit = Dsampler.RunLine("fit sim:complete,items=12 --rows 20000 --seed 1 --verbose").Expect(0);

        Assert.DoesNotContain(Warning, fit.Says("Test of the model: p").Stderr);
    }
}
