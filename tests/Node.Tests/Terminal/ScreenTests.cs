using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Terminal;

/// <summary>What a user sees, on a real pseudo-terminal that <c>script</c> provides.</summary>
public sealed class ScreenTests : IDisposable
{
    private const string Long = "a-rather-long-name-of-some-language-model-instruct-";
    private const string Erase = "\e[K";

    /// <summary>It goes on for long enough to draw a bar, however fast the machine.</summary>
    private const string SlowVotes = "(head -n 9000 VOTES; sleep 2; tail -n 9000 VOTES)";

    private readonly TempFolder _folder = new();

    [SkippableFact]
    public void A_leaderboard_fits_the_terminal_and_comes_before_the_notes()
    {
        _folder.Write("long.csv", $"winner,loser\n{Long}v1,{Long}v2\n{Long}v2,{Long}v1\n{Long}v1,{Long}v2\n");

        var lines = OnTerminal("DSAMPLER fit long.csv", columns: 70).Split("\r\n");

        Assert.Contains("rank  range  item", lines[0]);
        Assert.All(lines[1..3], line => Assert.InRange(line.Length, 60, 70));
        Assert.Matches("a-rather.*…[a-z-]+v1 ", lines[1]);
        Assert.Contains(lines[3..], line => line.EndsWith($"line 2: {Long}v1 beat {Long}v2", StringComparison.Ordinal));
        Assert.Contains($"{Long}v1  ", OnTerminal("DSAMPLER fit long.csv 2>/dev/null | cat", columns: 70));
    }

    [SkippableTheory]
    [InlineData("", true)]
    [InlineData("> draws.txt", true)]
    [InlineData("| cat", false)]
    public void A_bar_is_drawn_unless_another_program_may_write_over_it(string output, bool hasBar)
    {
        var screen = OnTerminal($"{SlowVotes} | DSAMPLER sample - --seed 1 {output}", columns: 80);

        Assert.Equal(hasBar, screen.Contains(Erase, StringComparison.Ordinal));
        Assert.Contains("by cftp with seed 1", screen);
        var afterBars = screen.Split("\r\n").Select(line => line.Split(Erase)[^1]);
        Assert.DoesNotContain(afterBars, line => line.Contains("votesitem", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("sample examples/votes.csv --count 3 --seed 1", "attempt")]
    [InlineData("plan examples/votes.csv", "Fiedler")]
    [InlineData("fit examples/votes.csv", "deviance")]
    [InlineData("ask sim:complete,items=4 --seed 1", "not needed")]
    public void Technical_terms_wait_for_verbose(string line, string term)
    {
        var plain = Dsampler.RunLine(line).Expect(0);
        var verbose = Dsampler.RunLine(line, "--verbose").Expect(0);

        Assert.DoesNotMatch($"(?i){term}|epoch|coalesce|lane", plain.Stdout + plain.Stderr);
        Assert.Contains(term, verbose.Stdout + verbose.Stderr);
    }

    public void Dispose() => _folder.Dispose();

    private string OnTerminal(string command, int columns)
    {
        var votes = Path.Combine(Needs.RepositoryRoot, "examples", "votes.csv");
        command = command
            .Replace("DSAMPLER", SafeText.ForShell(Dsampler.Path))
            .Replace("VOTES", SafeText.ForShell(votes));
        var start = Tool.StartInfo("script", "-qec", $"stty cols {columns} rows 40; {command}", "/dev/null");
        start.WorkingDirectory = _folder.Path;
        start.Environment["TERM"] = "xterm";
        start.Environment["SHELL"] = "/bin/sh";
        return Dsampler.Run(start).Expect(0).Stdout;
    }
}
