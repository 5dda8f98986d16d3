using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

public sealed class FitCommandTests
{
    [Fact]
    public void The_example_fits_near_its_truth_with_results_on_stdout_and_the_rest_on_stderr()
    {
        var outcome = Dsampler.Run("fit", "examples/votes.csv", "--output", "json").Expect(0);
        var best = outcome.Json.GetProperty("items")[0];

        Assert.True(outcome.Json.Flag("converged"));
        Assert.Equal(("item0", 1), (best.Text("item"), best.Whole("rank")));
        Assert.Equal(Math.Log(6) / 2, best.Real("log_strength"), 4 * best.Real("se"));
        Assert.Contains("examples/votes.csv: CSV; 'winner' beat 'loser'", outcome.Stderr);
    }

    [Fact]
    public void Inputs_of_different_layouts_are_pooled_and_restricted()
    {
        using var folder = new TempFolder();
        var file = folder.Write("counts.csv", "a;b;wins_a;wins_b;ties\nx;y;5;2;2\nx;z;50;50;0\n");

        var options = "--items x,y --ties half --scale elo --anchor y --output csv".Split(' ');
        var outcome = Dsampler.RunWithInput("""{"winner":"x","loser":"y"}""", ["fit", file, "-", .. options]).Expect(0);

        Assert.Equal(3, outcome.Lines.Length);
        var eloColumn = Array.IndexOf(outcome.Lines[0].Split(','), "elo");
        Assert.StartsWith("1147.19", outcome.Lines[1].Split(',')[eloColumn]);
    }

    [Fact]
    public void A_simulation_is_fitted_as_its_file_would_be()
    {
        var file = Dsampler.Run("fit", "examples/votes.csv", "--head-to-head").Expect(0);

        Assert.Equal(1 + 21, file.Lines.Length);
        Assert.Equal(
            file.Stdout,
            Dsampler.RunLine("fit sim:complete,items=7,ratio=6 --rows 24000 --seed 1 --head-to-head").Stdout
        );
    }

    [Fact]
    public void An_unconverged_fit_says_so_and_fails()
    {
        var outcome = Dsampler
            .RunWithInput("winner,loser\na,b", "fit", "-", "--prior", "0", "--output", "json")
            .Expect(1);

        Assert.False(outcome.Json.Flag("converged"));
    }

    [Theory]
    [InlineData("", "-", 1, "no decided comparison")]
    [InlineData("left,right,winner\na,b,\u001b[31m", "-", 1, "line 2: '\\u001b[31m'")]
    [InlineData("", "missing.csv", 1, "no such file")]
    [InlineData("", "examples", 1, "folder")]
    [InlineData("winner,loser\na,b", "- --items a,c", 1, "--items names 'c'")]
    [InlineData("", "- --bogus", 2, "no option '--bogus'")]
    [InlineData("", "- --prior -1", 2, "--prior is '-1'")]
    [InlineData("", "- --output xml", 2, "text, csv, json")]
    [InlineData("", "- --encoding klingon", 2, "not known")]
    [InlineData("", "sim:path,items=3", 2, "--rows")]
    public void A_fault_ends_in_one_line_and_its_exit_code(string stdin, string args, int exitCode, string cause)
    {
        var outcome = Dsampler.RunWithInput(stdin, ["fit", .. args.Split(' ')]).Expect(exitCode);
        var last = outcome.Stderr.TrimEnd().Split('\n')[^1];

        Assert.StartsWith("error: ", last);
        Assert.Contains(cause, last);
        Assert.Empty(outcome.Stdout);
    }
}
