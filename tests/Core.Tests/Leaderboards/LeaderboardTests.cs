using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Simulation;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Leaderboards;

public sealed class LeaderboardTests
{
    private const string SevenToThree = "a>b*7 b>a*3";
    private const string Chain = "a>b b>c c>d";

    [Fact]
    public void Two_items_at_seven_to_three_match_the_closed_form()
    {
        var board = Boards.Of(SevenToThree);
        var a = board.Items[0];

        Assert.Equal((true, 0.0), (board.Converged, board.Prior));
        Assert.Equal(("a", 1, 1, 2, 10.0, 7.0), (a.Item, a.Rank, a.BestRank, a.WorstRank, a.Comparisons, a.Wins));
        Assert.Equal(Math.Log(7.0 / 3) / 2, a.LogStrength, 1e-9);
        Assert.Equal(Math.Sqrt((1.0 / 7) + (1.0 / 3)) / 2, a.StandardError, 1e-9);
        Assert.Equal(0.7, a.Probability, 1e-9);
        Assert.Equal(0.7, board.HeadToHead(0, 1).Probability, 1e-9);
        Assert.Equal(1 / (1 + Math.Exp(-2 * a.Lower)), board.HeadToHead(0, 1).Lower, 1e-9);
    }

    [Fact]
    public void A_strict_chain_keeps_its_order_under_a_weak_prior_and_is_marked()
    {
        var board = Boards.Of(Chain);

        Assert.Equal((true, Leaderboard.WeakPrior), (board.Converged, board.Prior));
        Assert.Equal(
            ["a unbeaten", "b one-way", "c one-way", "d winless"],
            board.Items.Select(line => $"{line.Item} {line.Marks.Single()}")
        );
        Assert.All(board.Items, line => Assert.True(double.IsFinite(line.Upper)));
        Assert.Contains(board.Notes(), note => note.WithFlags().Contains("--prior 0.1"));
    }

    [Fact]
    public void With_no_finite_maximum_and_no_prior_the_fit_is_not_converged()
    {
        var board = Boards.Of(Chain, new LeaderboardOptions { Prior = 0 });

        Assert.False(board.Converged);
        Assert.Contains(
            "--core",
            Assert
                .Throws<InvalidInputException>(() => Boards.Of(Chain, new LeaderboardOptions { Core = true }))
                .WithFlags()
        );
    }

    [Fact]
    public void Phi_bounds_a_chain_with_no_prior()
    {
        var board = Boards.Of(Chain, new LeaderboardOptions { Phi = 3 });

        Assert.Equal((true, 0.0), (board.Converged, board.Prior));
        Assert.Equal(0.75, board.HeadToHead(1, 2).Probability, 1e-6);
    }

    [Fact]
    public void Groups_that_never_met_are_marked_and_do_not_narrow_each_others_ranks()
    {
        var board = Boards.Of("a>b*900 b>a*100 b>c*900 c>b*100 x>y*900 y>x*100 z=a");

        Assert.Equal((1, 1, 4), (board.Line("a").Group, board.Line("a").BestRank, board.Line("a").WorstRank));
        Assert.Equal((2, 1, 5), (board.Line("x").Group, board.Line("x").BestRank, board.Line("x").WorstRank));
        Assert.Equal([Marks.Disconnected], board.Line("x").Marks);
        Assert.Equal([Marks.Uncompared], board.Line("z").Marks);
    }

    [Fact]
    public void The_core_names_what_it_left_out()
    {
        var board = Boards.Of(SevenToThree + " c>a", new LeaderboardOptions { Core = true });

        Assert.Equal(["c"], board.LeftOut);
        Assert.Equal(0.7, board.Items[0].Probability, 1e-9);
        Assert.Contains(
            "outside the core",
            Assert
                .Throws<InvalidInputException>(() =>
                    Boards.Of(SevenToThree + " c>a", new() { Core = true, Anchor = "c" })
                )
                .Message
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void Items_with_no_comparisons_yet_share_first_place(int count)
    {
        var board = Leaderboard.Of([.. Enumerable.Range(0, count).Select(item => $"item{item}")], WinCounts.Empty);

        Assert.Equal(count, board.Items.Count);
        Assert.All(board.Items, line => Assert.Equal((1, 1, count), (line.Rank, line.BestRank, line.WorstRank)));
        Assert.All(board.Items, line => Assert.Equal(1.0 / count, line.Probability, 1e-12));
    }

    [Fact]
    public void The_interval_against_an_anchor_counts_the_anchors_own_error()
    {
        var board = Boards.Of("ash>birch*14 birch>ash*6", new() { Anchor = "ash", AnchorValue = 5 });
        var birch = board.Line("birch").AgainstAnchor!;

        Assert.Equal(Math.Log(6.0 / 14), birch.Value, 1e-9);
        Assert.Equal(Math.Sqrt((1.0 / 14) + (1.0 / 6)), birch.StandardError, 1e-9);
        Assert.InRange(0, birch.Lower, birch.Upper);
        Assert.Equal(new Interval(0, 0), board.Line("ash").AgainstAnchor);
    }

    [Fact]
    public void A_warm_start_with_other_items_gives_the_same_fit()
    {
        var cold = Boards.Of(Chain);
        var warm = Boards.Of(Chain, new() { WarmStart = Boards.Of("z>d*9 d>a*90") });

        Assert.All(cold.Items, line => Assert.Equal(line.LogStrength, warm.Line(line.Item).LogStrength, 1e-7));
    }

    /// <summary>
    /// 2,000 fits. Even if all the intervals of one fit hit or missed together, the share that cover would have a
    /// standard deviation of 0.0049, so the band is over 4 of those wide on each side: a false alarm rarer than 1 in
    /// 20,000. Intervals a tenth too narrow cover 92.2%, and the second assertion shows that they fall outside it.
    /// </summary>
    [Theory]
    [InlineData("sim:complete,items=8")]
    [InlineData("sim:path,items=6")]
    [InlineData("sim:complete,items=8,set=4")]
    public void Intervals_cover_the_truth_95_times_in_100(string spec)
    {
        var misses = new List<double>();
        var ranksMissed = 0;
        for (var seed = 0; seed < 2_000; seed++)
        {
            var simulator = new Simulator(SimulationSpec.Parse(spec), seed);
            var board = Leaderboard.Of(simulator.Items, WinCounts.Of(simulator.Read(0, 600), simulator.Items.Length));
            foreach (var line in board.Items)
            {
                var id = Array.IndexOf(simulator.Items, line.Item);
                var truth = simulator.LogProbabilities[id] - simulator.LogProbabilities.Average();
                misses.Add(Math.Abs(truth - line.LogStrength) / (line.Upper - line.LogStrength));
                ranksMissed += id + 1 < line.BestRank || id + 1 > line.WorstRank ? 1 : 0;
            }
        }

        Assert.InRange(misses.Average(miss => miss <= 1 ? 1 : 0), 0.93, 0.97);
        Assert.NotInRange(misses.Average(miss => miss <= 0.9 ? 1 : 0), 0.93, 0.97);
        Assert.InRange(ranksMissed, 0, 0.05 * misses.Count);
    }

    [Fact]
    public void With_too_many_items_for_exact_errors_it_says_so_and_ranks_by_intervals()
    {
        var simulator = new Simulator(SimulationSpec.Parse($"sim:sparse,items={StandardErrors.ExactLimit + 1}"), 1);
        var board = Leaderboard.Of(simulator.Items, WinCounts.Of(simulator.Read(0, 200_000), simulator.Items.Length));

        Assert.Contains(board.Notes(), note => note.WithFlags().Contains("approximate"));
        Assert.All(board.Items.Where((_, place) => place % 100 == 0), line =>
            Assert.Equal(
                (
                    1 + board.Items.Count(other => other.Lower > line.Upper),
                    board.Items.Count(other => other.Upper >= line.Lower)
                ),
                (line.BestRank, line.WorstRank)
            )
        );
    }
}
