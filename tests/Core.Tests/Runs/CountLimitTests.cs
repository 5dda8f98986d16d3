using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Runs;

/// <summary>Runs that outgrow a small limit. Each test of a law has a false-alarm rate of 2 in 100,000.</summary>
public sealed class CountLimitTests
{
    private const string Sets = "complete,items=20,ratio=8,set=6";
    private const string Pairs = "complete,items=40,ratio=8";
    private const int Limit = 1_000;

    [Theory]
    [InlineData(Sets, Method.Cftp)]
    [InlineData(Sets, Method.Forest)]
    [InlineData(Pairs, Method.Cftp)]
    [InlineData(Pairs, Method.Forest)]
    public void A_feed_stays_within_the_limit_and_its_samples_follow_the_law(string design, Method method)
    {
        var votes = Make.Simulator(design);
        var (state, samples) = Feed(votes, new RunSettings(method, 1) { CountLimit = Limit }, 3_000_000, 100_000);
        double[] leaning = [.. votes.Truth().Select(chance => Math.Pow(chance, 1.4))];

        Assert.InRange(state.Counts.Rows.Members.Length, 1, Limit);
        SampleChecks.AssertFollows(samples, votes.Truth());
        SampleChecks.AssertRejected(samples, leaning);
    }

    [Theory]
    [InlineData(Sets)]
    [InlineData(Pairs)]
    [InlineData("complete,items=40,ratio=8,set=4")]
    public void The_way_that_a_feed_arrives_changes_neither_its_counts_nor_its_samples(string design)
    {
        var settings = new RunSettings(Method.Cftp, 1) { CountLimit = Limit, GuardsFeed = true };
        var whole = Feed(Make.Simulator(design), settings, 21_000, step: 21_000);
        var trickled = Feed(Make.Simulator(design), settings, 21_000, step: 7);

        Assert.NotNull(whole.State.Condensed);
        Assert.NotEmpty(whole.Samples);
        Assert.Equal(whole.Samples, trickled.Samples);
        Assert.Equal(whole.State.Condensed, trickled.State.Condensed);
        var (counts, trickledCounts) = (
            whole.State.WithSettledCounts().Counts,
            trickled.State.WithSettledCounts().Counts
        );
        Assert.Equal(counts.Rows.Members, trickledCounts.Rows.Members);
        Assert.Equal(counts.Counts, trickledCounts.Counts);
    }

    /// <summary>Were the errors exact, some item would be 5 of them off with a chance of 2 in 100,000.</summary>
    [Theory]
    [InlineData(Sets, "shared among its losers")]
    [InlineData(Pairs, "too many different pairs")]
    public void The_estimate_finds_the_truth_and_says_what_it_leaves_out(string design, string note)
    {
        const int Rows = 300_000;
        var votes = Make.Simulator(design);
        var (state, _) = Feed(votes, new RunSettings(Method.Cftp, 1) { CountLimit = Limit }, Rows, 10_000);
        var coverage = Coverage.Of(state, Rows);
        var board = Leaderboard.Of(votes.Items, state.Counts);
        var truth = votes.Items.Zip(votes.LogProbabilities).ToDictionary();
        double ErrorOf(Standing item) => item.LogStrength - truth[item.Item] + truth.Values.Average();

        Assert.Equal(Rows, state.Counts.Total + coverage.LeftOut);
        Assert.Equal(design == Sets, coverage.LeftOut == 0);
        Assert.Contains(note, Assert.Single(coverage.Notes(Rows)).ToString(), StringComparison.Ordinal);
        Assert.All(board.Items, item => Assert.InRange(ErrorOf(item) / item.StandardError, -5, 5));
    }

    [Fact]
    public void Shares_keep_every_win_and_predict_the_cost_that_whole_sets_do()
    {
        var votes = Make.Simulator(Sets);
        var (whole, _) = Feed(votes, new RunSettings(Method.Cftp, 1), 100_000, 10_000);
        var (shared, _) = Feed(votes, new RunSettings(Method.Cftp, 1) { CountLimit = Limit }, 100_000, 10_000);

        Assert.Null(whole.Condensed);
        Assert.Equal(whole.Counts.Wins(), shared.Counts.Wins());
        Assert.InRange(shared.Epoch!.SampleCost / whole.Epoch!.SampleCost, 0.9, 1.1);
    }

    [Fact]
    public void Thinning_ignores_who_won_and_parts_no_items()
    {
        var crowd = Make.Simulator("complete,items=100").Read(0, 20_000).Rows();
        int[][] rows = [.. crowd, .. crowd.Select(row => (int[])[row[0] + 100, row[1] + 100]), [3, 103], [200, 7]];
        var counts = WinCounts.Of(Make.Block(rows), 201);
        var reversed = WinCounts.Of(Make.Block(rows.Select(row => (int[])[row[1], row[0]])), 201);

        var thinned = PairThinning.Of(counts, firstRows: 300);

        Assert.InRange(thinned.Rows.Count, 300, 700);
        Assert.True(Components.IsOne(Components.Connected(thinned)));
        Assert.Equal(thinned.Wins(), PairThinning.Of(reversed, firstRows: 300).Losses());
    }

    [Fact]
    public void A_leaderboard_of_very_many_items_keeps_no_standings_yet_gives_each()
    {
        string[] names = [.. Enumerable.Range(0, 100_001).Select(id => $"item{id}")];

        var items = Leaderboard.Of(names, Make.Counts(names.Length, ([7, 3], 5))).Items;

        Assert.NotSame(items[0], items[0]);
        Assert.Equal(("item7", 5, "item3"), (items[0].Item, items[0].Wins, items[^1].Item));
        Assert.Equal(names.Length, items.DistinctBy(standing => standing.Item).Count());
    }

    [Fact]
    public void A_simulation_stops_counting_when_it_is_full_and_says_so()
    {
        var settings = new RunSettings(Method.Cftp, 1) { CountLimit = Limit, Budget = 50_000 };
        var run = Make.Simulator(Sets).Run(settings);
        Assert.NotEmpty(run.Samples().ToList());

        var note = Assert.Single(Coverage.Of(run.State, 50_000).Notes(50_000)).ToString();
        Assert.InRange(run.State.Counts.Total, 1, 5_000);
        Assert.Contains($"leaves out {50_000 - run.State.Counts.Total:N0} of", note, StringComparison.Ordinal);
        Assert.Contains("stopped counting", note, StringComparison.Ordinal);
    }

    private static (RunState State, List<int> Samples) Feed(Simulator votes, RunSettings settings, int rows, int step)
    {
        var input = new RunInput(0, 0, votes.Items.Length, Closed: false);
        var start = new RunState(settings, InputKind.Feed, input, ItemChoice.All(input.ItemCount));
        var run = new SequentialRun(start, votes);
        var samples = new List<int>();
        for (var available = step; available <= rows; available += step)
        {
            run.Apply(new InputGrew(input with { Available = available }));
            samples.AddRange(run.Samples());
        }

        return (run.State, samples);
    }
}
