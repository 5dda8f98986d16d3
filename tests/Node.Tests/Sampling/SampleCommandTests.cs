using System.Text.RegularExpressions;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Sampling;

public sealed class SampleCommandTests : IDisposable
{
    private const string Example = "examples/votes.csv";

    private readonly TempFolder _folder = new();

    [Fact]
    public void The_three_formats_and_any_number_of_workers_give_the_same_samples()
    {
        var text = Dsampler.Run("sample", Example, "--seed", "3", "--workers", "1").Expect(0);
        var csv = Dsampler.Run("sample", Example, "--seed", "3", "--workers", "5", "--output", "csv").Expect(0);
        var json = Dsampler.Run("sample", Example, "--seed", "3", "--output", "json").Expect(0).Json;

        Assert.True(text.Lines.Length > 300);
        Assert.Equal(
            text.Lines.Select((item, i) => $"{i + 1},{item}").Prepend("number,item"),
            csv.Lines.Select(line => line[..line.LastIndexOf(',')])
        );
        Assert.Equal(text.Lines, json.Texts("samples"));
        Assert.Equal(("forest", 3, "input_exhausted"), (json.Text("method"), json.Whole("seed"), json.Text("status")));
        Assert.True(json.Whole("attempts") >= text.Lines.Length);
        Votes.AssertAccountsAddUp(json, 24_000);
        text.Says($"{text.Lines.Length:N0} exact draws from 24,000 votes");
    }

    [Fact]
    public void Sets_take_the_method_that_uses_every_loser_unless_another_is_named()
    {
        var file = _folder.Write("sets.csv", "winner,losers,count\na,b|c,500\nb,a|c,300\nc,a|b,200\n");
        var forest = Dsampler.Run("sample", file, "--seed", "1", "--method", "forest").Expect(0);
        var coupling = Dsampler.Run("sample", file, "--seed", "1").Expect(0);

        coupling.Says("by cftp");
        Assert.DoesNotContain("cftp", forest.Stderr, StringComparison.Ordinal);
        Assert.True(coupling.Lines.Length > forest.Lines.Length);
    }

    [Fact]
    public void A_seed_that_it_picks_is_printed_and_repeats_the_samples()
    {
        var first = Dsampler.Run("sample", "sim:cycle,items=6", "--count", "40").Expect(0);

        var seed = Regex.Match(first.Stderr, @"--seed (\d+)").Groups[1].Value;

        Assert.Equal(40, first.Lines.Length);
        Assert.Equal(first.Lines, Dsampler.Run("sample", "sim:cycle,items=6", "--count", "40", "--seed", seed).Lines);
    }

    [Fact]
    public void A_budget_that_falls_short_gives_exit_code_3_with_the_samples_it_bought()
    {
        var run = Dsampler
            .RunLine("sample sim:complete,items=8 --count 1000 --budget 5000 --seed 1 --output json")
            .Expect(3);

        Assert.Equal("budget_exhausted", run.Json.Text("status"));
        Assert.InRange(run.Json.LengthOf("samples"), 1, 999);
        Assert.Equal(5000, Votes.Count(run.Json, "learning") + Votes.Count(run.Json, "sampling"));
        Assert.Contains("lean slightly", run.Stderr, StringComparison.Ordinal);
        Assert.Contains("--budget", run.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public void Groups_that_never_meet_are_named_at_once_however_large_the_counts()
    {
        var file = _folder.Write(
            "apart.csv",
            "winner,loser,count\na,b,4000000000\nb,a,4000000000\nb,c,9\nx,y,5\ny,x,5\n"
        );

        var run = Dsampler.Run("sample", file, "--output", "json").Expect(3);

        Assert.Equal(0, run.Json.LengthOf("samples"));
        Votes.AssertAccountsAddUp(run.Json, 8_000_000_019);
        Assert.Contains("'x', 'y'", run.Stderr, StringComparison.Ordinal);
        Assert.Contains("--items", run.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rare_item_is_named_as_the_cause_and_only_the_plan_advises_leaving_it_out()
    {
        var file = _folder.Write(
            "rare.csv",
            new Votes(1, 0.5, 0.3, 0.2).Csv(5000) + "item0,rare\nrare,item1\nitem2,rare\n"
        );

        var run = Dsampler.Run("sample", file, "--count", "50", "--seed", "1").Expect(3);

        Assert.Contains("'rare'", run.Stderr, StringComparison.Ordinal);
        Assert.DoesNotMatch("--(min-comparisons|items|method|seed)", run.Says("fresh").Stderr);
        var advised = Regex.Match(Dsampler.Run("plan", file).Stdout, @"--min-comparisons (\d+)").Groups[1].Value;
        var again = Dsampler.Run("sample", file, "--count", "50", "--seed", "1", "--min-comparisons", advised);
        Assert.Equal(50, again.Expect(0).Lines.Length);
    }

    [Fact]
    public void Data_that_clearly_break_the_model_get_a_warning_and_others_do_not()
    {
        var cycle = _folder.Write(
            "cycle.csv",
            "winner,loser,count\nrock,scissors,900\nscissors,rock,100\nscissors,paper,900\n"
                + "paper,scissors,100\npaper,rock,900\nrock,paper,100\n"
        );

        Dsampler.Run("sample", cycle, "--seed", "1").Expect(0).Says("do not follow the model");
        Assert.DoesNotContain(
            "model",
            Dsampler.Run("sample", Example, "--seed", "1").Expect(0).Stderr,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Ties_are_skipped_and_counted_even_when_there_is_nothing_else()
    {
        var run = Dsampler
            .Run("sample", _folder.Write("ties.csv", "left,right,winner\na,b,tie\nb,c,tie\n"), "--output", "json")
            .Expect(3);

        Assert.Equal(2, Votes.Count(run.Json, "skipped"));
        Assert.Contains("no decided comparison", run.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_stay_text_in_a_terminal_a_spreadsheet_and_JSON()
    {
        var file = _folder.Write(
            "names.csv",
            "winner,loser,count\n=1+1,\"a\"\"\u001b[2J\",300\n\"a\"\"\u001b[2J\",=1+1,300\n"
        );
        Dsampler.Outcome Sample(string format) =>
            Dsampler.Run("sample", file, "--seed", "1", "--output", format).Expect(0);

        Assert.Equal(["=1+1", "a\"\\u001b[2J"], Sample("text").Lines.Distinct().Order());
        Sample("csv").Prints(",'=1+1,");
        Assert.Equal(["=1+1", "a\"\u001b[2J"], Sample("json").Json.Texts("samples").Distinct().Order());
    }

    [Theory]
    [InlineData("--count is '0'", Example, "--count", "0")]
    [InlineData("--epsilon applies to the paper method", Example, "--epsilon", "0.1")]
    [InlineData("--method forest or fewer items", "sim:valley,items=101", "--method", "direct", "--count", "1")]
    [InlineData(
        "--block-size 70 is too small",
        "sim:complete,items=64",
        "--method",
        "forest",
        "--block-size",
        "70",
        "--count",
        "1"
    )]
    [InlineData("links to each other", "sim:path,items=9", "--items", "item0,item5", "--count", "1")]
    [InlineData("only input", Example, "sim:path,items=3")]
    [InlineData("--state needs input that can be read again", "-", "--state", "unused")]
    public void Bad_usage_gives_exit_code_2_and_the_cause(string cause, params string[] args) =>
        Dsampler.Run(["sample", .. args]).Expect(2).Says(cause);

    [Fact]
    public void A_smaller_epsilon_makes_the_paper_method_learn_longer()
    {
        static long Learning(string epsilon)
        {
            const string Command = "sample sim:complete,items=5 --method paper --delta 0.01 --count 1 --seed 1";
            var run = Dsampler.RunLine(Command, "--epsilon", epsilon, "--output", "json").Expect(0);
            return Votes.Count(run.Json, "learning");
        }

        Assert.InRange((double)Learning("0.01") / Learning("0.1"), 70, 140);
    }

    [SkippableFact]
    public void The_Arena_votes_give_at_least_180_samples()
    {
        var run = Dsampler
            .Run("sample", Needs.DataFile("arena_counts.csv"), "--seed", "1", "--output", "json")
            .Expect(0)
            .Json;

        Assert.True(run.LengthOf("samples") >= 180);
        Votes.AssertAccountsAddUp(run, 1_670_250);
    }

    public void Dispose() => _folder.Dispose();
}
