using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Formats.Writers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests;

public sealed class LeaderboardTests
{
    private const string SevenToThree = "winner,loser,count\na,b,7\nb,a,3";
    private const string Chain = "winner,loser\na,b\nb,c\nc,d";

    [Fact]
    public void Two_items_at_seven_to_three_match_the_closed_form()
    {
        var board = Fitting.Of(SevenToThree);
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
        var board = Fitting.Of(Chain);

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
        var board = Fitting.Of(Chain, new LeaderboardOptions { Prior = 0 });

        Assert.False(board.Converged);
        Assert.False(Json(board).GetProperty("converged").GetBoolean());
        Assert.Contains(
            "--core",
            Assert
                .Throws<InvalidInputException>(() => Fitting.Of(Chain, new LeaderboardOptions { Core = true }))
                .WithFlags()
        );
    }

    [Fact]
    public void Phi_bounds_a_chain_with_no_prior()
    {
        var board = Fitting.Of(Chain, new LeaderboardOptions { Phi = 3 });

        Assert.Equal((true, 0.0), (board.Converged, board.Prior));
        Assert.Equal(0.75, board.HeadToHead(1, 2).Probability, 1e-6);
    }

    [Fact]
    public void Groups_that_never_met_are_marked_and_do_not_narrow_each_others_ranks()
    {
        var board = Fitting.Of(
            "left,right,winner,count\na,b,left,900\na,b,right,100\nb,c,left,900\nb,c,right,100\nx,y,left,900\nx,y,right,100\nz,a,tie,1"
        );

        Assert.Equal((1, 1, 4), (board.Line("a").Group, board.Line("a").BestRank, board.Line("a").WorstRank));
        Assert.Equal((2, 1, 5), (board.Line("x").Group, board.Line("x").BestRank, board.Line("x").WorstRank));
        Assert.Equal([Marks.Disconnected], board.Line("x").Marks);
        Assert.Equal([Marks.Uncompared], board.Line("z").Marks);
    }

    [Fact]
    public void The_core_names_what_it_left_out()
    {
        var board = Fitting.Of(SevenToThree + "\nc,a,1", new LeaderboardOptions { Core = true });

        Assert.Equal(["c"], board.LeftOut);
        Assert.Equal(0.7, board.Items[0].Probability, 1e-9);
        Assert.Contains(
            "outside the core",
            Assert
                .Throws<InvalidInputException>(() =>
                    Fitting.Of(SevenToThree + "\nc,a,1", new() { Core = true, Anchor = "c" })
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

        Assert.Equal(count, Json(board).GetProperty("items").GetArrayLength());
        Assert.All(board.Items, line => Assert.Equal((1, 1, count), (line.Rank, line.BestRank, line.WorstRank)));
        Assert.All(board.Items, line => Assert.Equal(1.0 / count, line.Probability, 1e-12));
    }

    [Fact]
    public void An_anchor_shifts_the_values_and_leaves_the_intervals_as_wide()
    {
        var (plain, anchored) = (
            Fitting.Of(SevenToThree),
            Fitting.Of(
                SevenToThree,
                new()
                {
                    Anchor = "b",
                    AnchorValue = 1200,
                    Scale = Scale.Elo,
                }
            )
        );
        var lines = Json(anchored).GetProperty("items");

        Assert.Equal(1200, lines[1].GetProperty("elo").GetDouble(), 1e-9);
        Assert.Equal(1200 + (400 * Math.Log10(7.0 / 3)), lines[0].GetProperty("elo").GetDouble(), 1e-6);
        Assert.Equal(
            plain.Items[1].Upper - plain.Items[1].Lower,
            anchored.Items[1].Upper - anchored.Items[1].Lower,
            1e-12
        );
        Assert.Equal(0.7, anchored.Items[0].WinProbability, 1e-9);
        Assert.Contains(
            "Did you mean 'b'",
            Assert.Throws<InvalidInputException>(() => Fitting.Of(SevenToThree, new() { Anchor = "B" })).Message
        );
    }

    [Theory]
    [InlineData("a,b,wins_a,wins_b,ties\nx,y,6,2,2", false, 0.75)]
    [InlineData("a,b,wins_a,wins_b,ties\nx,y,6,2,2", true, 0.7)]
    [InlineData("winner,loser,weight\nx,y,0.35\ny,x,0.15", false, 0.7)]
    [InlineData("left,right,outcome\nx,y,0.9\ny,x,0.5", true, 0.7)]
    public void Ties_weights_and_fractions_count_as_shares_of_a_win(string text, bool halveTies, double expected) =>
        Assert.Equal(expected, Fitting.Of(text, ties: halveTies ? Ties.Half : Ties.Drop).Line("x").Probability, 1e-9);

    [Fact]
    public void A_tied_item_is_chosen_over_those_below_it_and_not_over_those_it_ties()
    {
        var tied = Fitting.Of("ranking\na>b=c>d\nd>c>a=b");
        var spelt = Fitting.Of("winner,losers\na,b|c|d\nb,d\nc,d\nd,a|b|c\nc,a|b");

        Assert.Equal(
            spelt.Items.Select(line => (line.Item, Math.Round(line.LogStrength, 9))),
            tied.Items.Select(line => (line.Item, Math.Round(line.LogStrength, 9)))
        );
    }

    [Fact]
    public void A_warm_start_with_other_items_gives_the_same_fit()
    {
        var (cold, warm) = (
            Fitting.Of(Chain),
            Fitting.Of(Chain, new() { WarmStart = Fitting.Of("winner,loser,count\nz,d,9\nd,a,90") })
        );

        Assert.All(cold.Items, line => Assert.Equal(line.LogStrength, warm.Line(line.Item).LogStrength, 1e-7));
    }

    /// <summary>
    /// 2,000 fits. Even if all the intervals of one fit hit or missed together, the share that cover would have a standard
    /// deviation of 0.0049, so the band is over 4 of those wide on each side: a false alarm rarer than 1 in 20,000.
    /// Intervals a tenth too narrow cover 92.2%, and the second assertion shows that they fall outside it.
    /// </summary>
    [Theory]
    [InlineData("sim:complete,items=8")]
    [InlineData("sim:path,items=6")]
    [InlineData("sim:complete,items=8,set=4")]
    public void Intervals_cover_the_truth_95_times_in_100(string spec)
    {
        var (misses, ranksMissed) = (new List<double>(), 0);
        for (var seed = 0; seed < 2_000; seed++)
        {
            var simulator = new Simulator(SimulationSpec.Parse(spec), seed);
            var board = Leaderboard.Of(simulator.Items, WinCounts.Of(simulator.Read(0, 600), simulator.Items.Length));
            foreach (var line in board.Items)
            {
                var id = Array.IndexOf(simulator.Items, line.Item);
                misses.Add(
                    Math.Abs(simulator.LogProbabilities[id] - simulator.LogProbabilities.Average() - line.LogStrength)
                        / (line.Upper - line.LogStrength)
                );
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

    [Fact]
    public void Csv_has_the_columns_of_json_and_names_stay_text()
    {
        var board = Fitting.Of("winner,loser\n=1+1,\"a,\"\"b\"\"\"\n\u001b[2J,=1+1\n\"a,\"\"b\"\"\",日本語");
        var (csv, text) = (new StringWriter(), new StringWriter());
        board.WriteCsv(csv);
        board.WriteText(text);

        Assert.Equal(
            Json(board).GetProperty("items")[0].EnumerateObject().Select(field => field.Name),
            csv.ToString().Split('\n')[0].Split(',')
        );
        Assert.Contains("\n'=1+1,2,", csv.ToString());
        Assert.Contains("\n\"a,\"\"b\"\"\",3,", csv.ToString());
        Assert.DoesNotContain('\u001b', text.ToString());
        var lines = text.ToString().Split('\n');
        Assert.Equal(lines[2].IndexOf('%'), lines[4].IndexOf('%') + "日本語".Length);
    }

    private static JsonElement Json(Leaderboard board)
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
            board.WriteJson(json, Worded.Flags);
        return JsonElement.Parse(bytes.ToArray());
    }
}
