namespace DistributedSampler.Node.Tests;

public sealed class ProgramTests
{
    [Fact]
    public void Help_exits_with_0_and_no_arguments_with_2()
    {
        Assert.Contains("Usage:", Dsampler.Run("--help").Expect(0).Stdout);
        Assert.Contains("Usage:", Dsampler.Run().Expect(2).Stdout);
    }

    [Fact]
    public void An_unknown_command_is_bad_usage()
    {
        var outcome = Dsampler.Run("frobnicate").Expect(2);

        Assert.Contains("frobnicate", outcome.Stderr);
        Assert.Empty(outcome.Stdout);
    }
}
