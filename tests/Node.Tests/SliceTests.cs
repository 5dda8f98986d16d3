using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

/// <summary>Each slice is held against a file that was cut, weighed or renamed beforehand.</summary>
public sealed class SliceTests : IDisposable
{
    private const string Rich = "ties=davidson advantage=true feature=length=length_a,length_b cluster=voter";

    private readonly TempFolder _folder = new();
    private readonly DatedVote[] _votes = DatedVote.Simulate(1_500);
    private int _files;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("prior=0")]
    [InlineData("ties=half prior=2 anchor=ash count-column=often")]
    [InlineData("errors=bootstrap rounds=20 min-comparisons=1")]
    [InlineData(Rich)]
    public void Filters_give_the_fit_of_the_rows_that_they_keep(string model)
    {
        var kept = _votes.Where(vote => vote.Topic != "math" && vote.Date.Month is >= 3 and <= 10);

        var filtered = Fit(_votes, $"{model} where=topic!=math since=2024-03 until=31/10/2024");

        AssertSame(Fit(kept, model).Board, filtered.Board);
    }

    [Theory]
    [InlineData("prior=0")]
    [InlineData("ties=half core=true count-column=often")]
    [InlineData(Rich + " feature-scale=standard")]
    public void Each_slice_is_the_fit_of_its_own_rows_and_items(string model)
    {
        var fit = Fit(_votes, model + " by=topic");

        AssertSame(Fit(_votes, model).Board, fit.Board);
        Assert.Equal(["chat", "code", "math"], fit.By!.Slices.Select(slice => slice.Value));
        Assert.Equal([5, 5, 4], fit.By.Slices.Select(slice => slice.Board.Items.Count));
        foreach (var slice in fit.By.Slices)
            AssertSame(Fit(_votes.Where(vote => vote.Topic == slice.Value), model).Board, slice.Board);
    }

    [Theory]
    [InlineData("prior=1")]
    [InlineData("errors=sandwich ties=half")]
    [InlineData(Rich)]
    public void A_half_life_is_a_column_of_weights(string model)
    {
        var latest = _votes.Max(vote => vote.Date);
        double Weight(DatedVote vote) => vote.Often * Math.Pow(0.5, (latest.DayNumber - vote.Date.DayNumber) / 90.0);
        var weighed = _votes.Select(vote => vote with { Often = Weight(vote) });

        var fit = Fit(_votes, model + " weight-column=often half-life=90 by=topic");

        var expected = Fit(weighed, model + " weight-column=often by=topic");
        AssertSame(expected.Board, fit.Board);
        AssertSame(expected.By!.Slices[2].Board, fit.By!.Slices[2].Board);
    }

    [Fact]
    public void An_item_that_only_ancient_rows_link_is_outside_the_core()
    {
        var ancient = _votes.Take(50).Select(vote => vote with { A = "oak", Date = vote.Date.AddYears(-100) });

        var board = Fit([.. ancient, .. _votes], "half-life=90 core=true").Board;

        Assert.Equal(["oak"], board.LeftOut);
        AssertSame(Fit(_votes, "half-life=90").Board, board);
    }

    [Fact]
    public void A_slice_that_cannot_be_fitted_says_why_and_stops_no_other()
    {
        var votes = _votes.Where(vote => vote.Topic != "code" || vote.Winner != "tie");

        var slices = Fit(votes, "ties=davidson anchor=fir by=topic").By!.Slices;

        Assert.Equal([5, 0, 4], slices.Select(slice => slice.Board.Items.Count));
        Assert.Contains("tie", slices[1].Notes()[0].WithFlags());
        Assert.Contains("The anchor 'fir' is in none of these rows", slices[2].Notes()[0].WithFlags());
    }

    [Fact]
    public void Filters_and_aliases_give_the_samples_and_the_plan_of_a_file_that_needs_none()
    {
        var respelled = _votes.Select(
            (vote, row) => vote is { A: "ash" } && row % 2 == 0 ? vote with { A = "ASH" } : vote
        );
        var file = Write(respelled);
        var cut = Write(_votes.Where(vote => vote.Topic == "chat" && vote.Date.Month >= 2));
        string[] slice =
        [
            "--where",
            "topic=chat",
            "--since",
            "Feb 2024",
            "--aliases",
            _folder.Write("a.csv", "ASH,ash"),
        ];

        var samples = Dsampler.RunLine("sample --seed 1", [file, .. slice]).Expect(0).Lines;
        var plan = Dsampler.RunLine("plan --output json", [file, .. slice]).Expect(0).Json;

        Assert.NotEmpty(samples);
        Assert.Equal(Dsampler.RunLine("sample --seed 1", cut).Expect(0).Lines, samples);
        Assert.Equal(Dsampler.RunLine("plan --output json", cut).Json.Real("floor"), plan.Real("floor"));
    }

    [Fact]
    public void A_filter_on_the_results_gives_a_caveat_and_is_refused_on_a_pipe()
    {
        var file = Write(_votes);
        string[] Caveats(string where)
        {
            var guarantee = Dsampler.RunLine($"sample --output json --where {where}", file).Json.At("guarantee");
            return [.. guarantee.Each("caveats").Select(caveat => caveat.Text("code")!)];
        }

        Assert.Contains("selected_items", Caveats("winner=model_a"));
        Assert.DoesNotContain("selected_items", Caveats("topic=chat"));
        var piped = Dsampler.RunWithInput(DatedVote.Csv(_votes), "sample", "-", "--where", "winner=model_a");
        Assert.NotEqual(0, piped.Says("follows who won").ExitCode);
    }

    [Fact]
    public void Every_output_holds_the_overall_fit_and_the_slices()
    {
        var file = Write(_votes.Select(vote => vote with { Topic = vote.Topic.Replace("math", "=1+1") }));

        var json = Dsampler.RunLine("fit --by topic --advantage --output json", file).Expect(0).Json;
        var csv = Dsampler.RunLine("fit --by topic --output csv", file).Expect(0).Lines;
        var text = Dsampler.RunLine("fit --by topic", file).Expect(0);

        Assert.Equal(["=1+1", "chat", "code"], json.Each("by").Select(slice => slice.Text("value")));
        Assert.All(json.Each("by"), slice => Assert.Equal("advantage", slice.At("terms")[0].Text("term")));
        Assert.Equal(1 + 5 + 4 + 5 + 5, csv.Length);
        Assert.EndsWith(",by,value", csv[0]);
        Assert.EndsWith(",,", csv[1]);
        Assert.EndsWith(",topic,'=1+1", csv[6]);
        text.Prints("all rows: ").Prints("\ntopic=code: ");
    }

    [Theory]
    [InlineData("where=topic", "must be COLUMN=VALUE")]
    [InlineData("where=topic=art", "No row passes")]
    [InlineData("where=genre=art", "there is no column 'genre' for --where")]
    [InlineData("since=yesterday", "which is no date")]
    [InlineData("since=01/02/2024", "For 2024-02-01, use --date-order dmy")]
    [InlineData("since=2025 until=2024", "--since is later than --until")]
    [InlineData("by=length_a", "the limit is 1,000")]
    [InlineData("half-life=0", "above 0")]
    public void A_mistake_names_its_cause(string options, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Fit(_votes, options)).WithFlags());

    private static void AssertSame(Leaderboard expected, Leaderboard actual)
    {
        Assert.NotEmpty(expected.Items);
        Assert.Equal(expected.Items.Select(line => line.Item), actual.Items.Select(line => line.Item));
        foreach (var (wanted, got) in expected.Items.Zip(actual.Items))
        {
            Assert.Equal(wanted.LogStrength, got.LogStrength, 1e-7);
            Assert.Equal(wanted.StandardError, got.StandardError, 1e-7);
        }

        Assert.Equal(expected.Terms.Count, actual.Terms.Count);
        foreach (var (wanted, got) in expected.Terms.Zip(actual.Terms))
            Assert.Equal(wanted.Estimate.Value, got.Estimate.Value, 1e-7);
    }

    private string Write(IEnumerable<DatedVote> votes) => _folder.Write($"{_files++}.csv", DatedVote.Csv(votes));

    /// <summary>Fits in this process, with options written as NAME=VALUE.</summary>
    private FittedBoards Fit(IEnumerable<DatedVote> votes, string options)
    {
        var parts = options.Split(' ').Select(option => option.Split('=', 2));
        var given = new GivenOptions([.. parts.Select(part => new Setting(part[0], part[1]))]);
        return FitRequest.From([Write(votes)], given, _ => { }).Run();
    }
}
