using System.Text.Json;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Sampling;

public sealed class GuaranteeTests : IDisposable
{
    private const string RoundRobin = ",a,b,c,d\na,0,1,0,1\nb,0,0,1,1\nc,1,0,0,0\nd,0,0,1,0\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Sound_data_carry_no_caveat_and_are_called_exact()
    {
        var run = Dsampler.RunLine("sample examples/votes.csv --count 5 --seed 1 --output json").Expect(0);

        Assert.Empty(Codes(run.Says("5 exact draws").Json));
        Assert.NotEqual(0, run.Json.At("guarantee").LengthOf("conditions"));
    }

    [Fact]
    public void A_win_table_is_refused_wherever_it_would_be_taken_in_order()
    {
        var file = _folder.Write("table.csv", RoundRobin);

        Dsampler.Run("sample", file, "--keep-order").Expect(1).Says("leave out --keep-order");
        Assert.Empty(Dsampler.RunWithInput(RoundRobin, "sample", "-").Expect(1).Says("add --shuffle").Stdout);
        Dsampler.RunWithInput(RoundRobin, "sample", "-", "--shuffle", "--seed", "1").Says("by forest");
    }

    [Fact]
    public void A_large_sorted_pipe_is_refused_before_its_first_winner_can_be_drawn()
    {
        var lines = new Votes(1, 0.4, 0.3, 0.3).Csv(60_000).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var sorted = string.Join('\n', lines[1..].Order(StringComparer.Ordinal).Prepend(lines[0]));

        var refused = Dsampler.RunWithInput(sorted, "sample", "-", "--count", "1").Expect(1);

        Assert.Empty(refused.Says("sorted by who won").Stdout);
        Dsampler.RunWithInput(sorted, "sample", "-", "--count", "1", "--shuffle").Expect(0).Says("1 exact draw");
    }

    [Fact]
    public void An_item_that_comes_far_behind_the_draw_is_still_reported()
    {
        var votes = new Votes(1, 0.5, 0.5).Csv(50_000) + "late,item0\nitem1,late\n";

        var run = Dsampler.RunWithInput(votes, "sample", "-", "--count", "1", "--output", "json").Expect(0);

        Assert.Equal(["partial_items"], Codes(run.Says("only 2 of the 3 items").Json));
        Assert.DoesNotContain("exact draw", run.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public void A_short_pipe_is_finite_input_too()
    {
        var votes = "winner,loser\n" + string.Concat(Enumerable.Repeat("a,b\nb,a\nb,c\nc,b\na,c\nc,a\n", 4));

        var run = Dsampler.RunWithInput(
            votes,
            "sample",
            "-",
            "--items",
            "a,b,c",
            "--count",
            "2",
            "--seed",
            "1",
            "--output",
            "json"
        );

        Assert.Equal(["cut_off"], Codes(run.Json));
    }

    [Fact]
    public void An_item_with_only_ties_is_reported_as_left_out()
    {
        var file = _folder.Write(
            "ties.csv",
            "left,right,winner,count\na,b,left,50\nb,a,left,50\na,b,right,50\nb,a,right,50\na,c,tie,9\n"
        );

        var run = Dsampler.Run("sample", file, "--count", "3", "--seed", "1", "--output", "json").Expect(0);

        Assert.Equal(["partial_items"], Codes(run.Says("'c'").Json));
    }

    [Theory]
    [InlineData("--keep-order --min-comparisons 10", "selected_items")]
    [InlineData("--min-comparisons 10")]
    [InlineData("--keep-order --items item0,item1")]
    public void Only_a_filter_that_can_follow_results_is_a_caveat(string flags, params string[] expected) =>
        Assert.Equal(
            expected,
            Codes(Dsampler.RunLine($"sample examples/votes.csv --count 3 --seed 1 --output json {flags}").Json)
        );

    [Fact]
    public void An_advantage_of_one_side_is_given_with_its_effect()
    {
        // At home a wins 6 to 1, and away 2 to 3: a strength ratio of 2, and an advantage of 3.
        var games = "home,away,winner,count\na,b,home,6000\na,b,away,1000\nb,a,home,600\nb,a,away,400\n";

        var run = Dsampler.Run("sample", _folder.Write("home.csv", games), "--count", "3", "--output", "json");

        // The samples give a 6,400 / 8,000, where its strength deserves 2 / 3.
        Assert.Equal(["side_advantage"], Codes(run.Says("moves about 13%").Json));
    }

    [SkippableTheory]
    [InlineData("arena_counts.csv", 0, 0.0048, 0.0081)]
    [InlineData("llmfao.csv", 0, 0.026, 0.084)]
    [InlineData("international_results.csv", 200, 0.025, 0.042)]
    public void The_size_of_a_misfit_agrees_with_a_separate_computation(
        string file,
        int least,
        double distance,
        double fitError
    )
    {
        var plan = Dsampler.RunLine($"plan --min-comparisons {least} --output json", Needs.DataFile(file)).Json;

        Assert.Equal(distance, plan.At("model").Real("sample_distance"), 0.03 * distance);
        Assert.Equal(fitError, plan.At("model").Real("fit_error"), 0.05 * fitError);
    }

    internal static string[] Codes(JsonElement run) =>
        [.. run.At("guarantee").Each("caveats").Select(caveat => caveat.Text("code")!)];
}
