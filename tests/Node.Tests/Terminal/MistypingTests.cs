namespace DistributedSampler.Node.Tests.Terminal;

public sealed class MistypingTests
{
    [Theory]
    [InlineData("smaple examples/votes.csv", 2, "'dsampler sample'")]
    [InlineData("help fitt", 2, "'dsampler fit'")]
    [InlineData("status 3f9c", 2, "'dsampler runs status'")]
    [InlineData("runs lst", 2, "'dsampler runs list'")]
    [InlineData("fit examples/votes.csv --scal=elo", 2, "'--scale'")]
    [InlineData("sample examples/votes.csv --min 3", 2, "'--min-comparisons'")]
    [InlineData("ask sim:complete,items=4 -count 3", 2, "'--count'")]
    [InlineData("serve --htp 127.0.0.1:0", 2, "'--http'")]
    [InlineData("runs items 3f9c --ouput json", 2, "'--output'")]
    [InlineData("fit examples/votes.csv --ties davison", 2, "--ties davidson")]
    [InlineData("fit examples/votes.csv --winner-column winer", 1, "'winner'")]
    [InlineData("fit examples/votes.csv --cluster looser", 1, "'loser'")]
    [InlineData("fit examples/votes.csv --anchor itme3", 1, "'item3'")]
    [InlineData("sample examples/votes.csv --items item1,Item_2", 1, "'item2'")]
    [InlineData("fit examples/vote.csv", 1, "'votes.csv'")]
    public void A_slip_gets_the_nearest_match_and_no_result(string line, int exitCode, string meant) =>
        Assert.Empty(Dsampler.RunLine(line).Expect(exitCode).Says($"Did you mean {meant}?").Stdout);

    [Theory]
    [InlineData("frobnicate")]
    [InlineData("fit examples/votes.csv --zzz")]
    [InlineData("fit examples/votes.csv --anchor pizza")]
    public void A_word_that_is_near_nothing_gets_no_guess(string line) =>
        Assert.DoesNotContain("Did you mean", Dsampler.RunLine(line).Says("error: ").Stderr);

    [Fact]
    public void A_missing_argument_is_described() => Dsampler.Run("fit").Expect(2).Says("INPUT is missing: Files of");
}
