using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models.Pairs;
using DistributedSampler.Core.Numerics;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Leaderboards;

public sealed class TermTests
{
    private static readonly Arena Rich = new()
    {
        Nu = 0.6,
        Advantage = 0.4,
        Length = 0.8,
    };

    private static readonly LeaderboardOptions Everything = new()
    {
        Ties = Ties.Davidson,
        Advantage = true,
        Features = ["length"],
    };

    public static TheoryData<string> TieModels => [.. Enum.GetNames<Ties>()];

    [Theory]
    [MemberData(nameof(TieModels))]
    public void Each_models_derivatives_are_those_of_its_chances(string ties)
    {
        const double Step = 1e-4;
        var model = PairModels.For(Enum.Parse<Ties>(ties));
        double LogChance(bool isTie, double gap, double tie)
        {
            var chances = model.At(tie).ChancesAt(gap);
            var ofTie = model.HasTieTerm ? chances.Tie : Math.Sqrt(chances.Win * chances.Loss);
            return Math.Log(isTie ? ofTie : chances.Win);
        }

        foreach (
            var (isTie, gap, tie) in new[]
            {
                (false, 0.7, 0.4),
                (true, -1.3, 0.9),
                (false, -3.0, 2.0),
                (true, 2.0, 0.2),
            }
        )
        {
            double At(int gaps, int ties) => LogChance(isTie, gap + (gaps * Step), tie + (ties * Step));
            var found = isTie ? model.At(tie).OfTie(gap) : model.At(tie).OfWin(gap);

            Assert.Equal((At(1, 0) - At(-1, 0)) / (2 * Step), found.GapSlope, 1e-5);
            Assert.Equal((At(0, 1) - At(0, -1)) / (2 * Step), found.TieSlope, 1e-5);
            Assert.Equal(((2 * At(0, 0)) - At(1, 0) - At(-1, 0)) / (Step * Step), found.GapCurvature, 1e-4);
            Assert.Equal(((2 * At(0, 0)) - At(0, 1) - At(0, -1)) / (Step * Step), found.TieCurvature, 1e-4);
            Assert.Equal(
                (At(1, -1) + At(-1, 1) - At(1, 1) - At(-1, -1)) / (4 * Step * Step),
                found.CrossCurvature,
                1e-4
            );
        }
    }

    [Theory]
    [InlineData("Davidson")]
    [InlineData("RaoKupper")]
    public void Two_items_win_tie_and_lose_as_they_did_with_a_binomial_interval(string ties)
    {
        var board = Fit(new() { Ties = Enum.Parse<Ties>(ties) }, (0, 1, 1, 50), (0, 1, 0.5, 30), (0, 1, 0, 20));
        var chances = board.HeadToHead(0, 1);

        Assert.Equal(0.5, chances.Probability, 1e-9);
        Assert.Equal(0.3, chances.Tie, 1e-9);
        Assert.Equal(0.2, chances.Loss, 1e-9);
        Assert.Equal(Logistic.Of(Interval.Reach * Math.Sqrt(2.0 / 50)), chances.Upper, 1e-9);
    }

    [Fact]
    public void Home_and_away_records_give_the_advantage_in_closed_form()
    {
        var board = Fit(new() { Advantage = true }, (0, 1, 1, 8), (0, 1, 0, 2), (1, 0, 1, 5), (1, 0, 0, 5));

        Assert.Equal(Math.Log(4) / 2, board.Terms.Single().Estimate.Value, 1e-9);
        Assert.Equal(
            Math.Sqrt((1 / 8.0) + (1 / 2.0) + (2 / 5.0)) / 2,
            board.Terms.Single().Estimate.StandardError,
            1e-9
        );
    }

    /// <summary>
    /// Three terms within 4.5 standard errors: a false alarm 1 time in 50,000. The second case is sparse.
    /// </summary>
    [Theory]
    [InlineData(6, 200)]
    [InlineData(Laplacian.DenseLimit + 1, 1_000)]
    public void All_the_terms_together_find_the_truth(int items, int votesEach)
    {
        var board = (Rich with { Items = items, VotesEach = votesEach }).Fit(1, Everything);

        Assert.Equal(["advantage", "length", "tie"], board.Terms.Select(term => term.Name));
        foreach (var (term, truth) in board.Terms.Zip([0.4, 0.8, Math.Log(0.6)]))
        {
            Assert.InRange(term.Estimate.StandardError, 0.005, 0.05);
            Assert.Equal(truth, term.Estimate.Value, 4.5 * term.Estimate.StandardError);
        }
    }

    [Fact]
    public void Counts_of_sides_give_the_fit_of_their_rows()
    {
        var options = Everything with { Features = [], Ties = Ties.RaoKupper };
        var counts = new SideCountsBuilder();
        Rich.Play(1).Replay(counts);

        var counted = Leaderboard.Of(Rich.Names, counts.Build(Rich.Items), options);

        Assert.All(Rich.Fit(1, options).Items, line => Assert.Equal(line.Upper, counted.Line(line.Item).Upper, 1e-9));
    }

    [Theory]
    [InlineData(1e-150)]
    [InlineData(1e12)]
    public void The_unit_of_a_feature_changes_only_its_own_term(double unit)
    {
        var rows = Rich.Play(1);
        var rescaled = rows with
        {
            Features = [.. rows.Features.Select(leads => Array.ConvertAll(leads, x => x * unit))],
        };

        var expected = Leaderboard.Of(Rich.Names, rows, Everything);
        var actual = Leaderboard.Of(Rich.Names, rescaled, Everything);

        Assert.Equal(expected.Terms[1].Estimate.Upper, unit * actual.Terms[1].Estimate.Upper, 1e-9);
        Assert.Equal(expected.Items[0].Upper, actual.Items[0].Upper, 1e-9);
    }

    [Fact]
    public void A_wild_value_on_the_winners_side_is_not_taken_for_separation()
    {
        var rows = Rich.Play(1);
        var won = Array.IndexOf(rows.Shares!, 1.0);
        rows.Features[0][won] = 1e9;

        var wild = Leaderboard.Of(Rich.Names, rows, Everything);
        var without = Leaderboard.Of(Rich.Names, rows.Where(row => row != won), Everything);

        Assert.Equal(without.Terms[1].Estimate.Upper, wild.Terms[1].Estimate.Upper, 1e-7);
    }

    [Theory]
    [InlineData("zero", "'other' is constant: both sides")]
    [InlineData("offset", "'other' is constant: the first side")]
    [InlineData("twice", "'other' is collinear with the feature 'length'")]
    [InlineData("home", "'other' is collinear with the advantage")]
    [InlineData("item", "'other' is collinear with the items")]
    [InlineData("missing", "'other' is missing")]
    [InlineData("winner", "'other' separates the outcomes: the side with more of it always wins")]
    [InlineData("some losers", "'other' separates the outcomes: the side with more of it always loses")]
    [InlineData("winner and length", "'other' separates the outcomes: with the feature 'length'")]
    [InlineData("winner and item", "'other' separates the outcomes")]
    public void A_feature_that_the_data_cannot_fit_is_refused_with_its_cause(string kind, string message)
    {
        var rows = Rich.Play(1);
        double Other(int row)
        {
            var game = rows.GameAt(row);
            var length = rows.Features[0][row];
            var lead = game.Share - 0.5;
            return kind switch
            {
                "zero" => 0,
                "offset" => 3,
                "twice" => 2 * length,
                "home" => game.FirstHasAdvantage ? 7 : 0,
                "item" => game.First - game.Second,
                "missing" => row % 100 == 0 ? double.NaN : row,
                "winner" => lead,
                "some losers" => row % 50 == 0 ? -lead : 0,
                "winner and length" => (row % 50 == 0 ? lead : 0) + length,
                _ => lead + game.First - game.Second,
            };
        }

        double[] others = [.. Enumerable.Range(0, rows.Count).Select(Other)];
        var both = rows with { Features = [.. rows.Features, others] };
        foreach (var ties in Enum.GetValues<Ties>())
        {
            var options = Everything with { Ties = ties, Features = ["length", "other"] };
            Assert.Contains(message, Refusal(() => Leaderboard.Of(Rich.Names, both, options)));
            if (kind is "item" or "twice" or "winner")
                Assert.Contains(message, Refusal(() => Leaderboard.Of(Rich.Names, both, options with { Prior = 1 })));
        }
    }

    [Theory]
    [InlineData("Davidson")]
    [InlineData("RaoKupper")]
    public void A_model_of_ties_says_what_it_lacks_and_its_remedy_works(string ties)
    {
        var options = new LeaderboardOptions { Ties = Enum.Parse<Ties>(ties) };

        Assert.Contains("have no ties", Refusal(() => Fit(options, (0, 1, 1, 3), (0, 1, 0, 2))));
        Assert.Contains("Every comparison fitted is a tie", Refusal(() => Fit(options, (0, 1, 0.5, 3))));
        Assert.Contains("--prior 0.1", Refusal(() => Fit(options, (0, 1, 1, 3), (0, 1, 0.5, 2))));
        Assert.True(Fit(options with { Prior = 0.1 }, (0, 1, 1, 3), (0, 1, 0.5, 2)).Converged);
    }

    [Fact]
    public void An_advantage_needs_sides_that_vary_and_do_not_decide()
    {
        var options = new LeaderboardOptions { Advantage = true };
        var sideless = Rich.Play(1) with { Traits = null };

        Assert.Contains("always takes the same side", Refusal(() => Fit(options, (0, 1, 1, 3), (0, 1, 0, 2))));
        Assert.Contains("always wins", Refusal(() => Fit(options, (0, 1, 1, 3), (1, 0, 1, 2))));
        Assert.Contains(
            "No comparison fitted has a side",
            Refusal(() => Leaderboard.Of(Rich.Names, sideless, options))
        );
        var standard = new LeaderboardOptions { Features = ["length"], FeatureScale = FeatureScale.Standard };
        Assert.Contains("--feature-scale ratio", Refusal(() => Leaderboard.Of(Rich.Names, sideless, standard)));
    }

    [Fact]
    public void Terms_are_refused_for_larger_sets()
    {
        var rows = new ObservationsBuilder(featureCount: 1);
        Rich.Play(1).Replay(rows);
        rows.AddRanking([0, 1, 2], 1);
        var mixed = rows.Build();
        var counts = new SideCountsBuilder();
        mixed.Replay(counts);

        Assert.Contains("more than two", Refusal(() => Leaderboard.Of(Rich.Names, mixed, Everything)));
        Assert.Contains(
            "--ties half",
            Refusal(() => Leaderboard.Of(Rich.Names, counts.Build(6), new() { Ties = Ties.Davidson }))
        );
    }

    private static string Refusal(Func<Leaderboard> fit) => Assert.Throws<InvalidInputException>(fit).WithFlags();

    private static Leaderboard Fit(
        LeaderboardOptions options,
        params (int First, int Second, double Share, double Count)[] games
    )
    {
        var rows = new ObservationsBuilder();
        foreach (var (first, second, share, count) in games)
            rows.AddGame(new Game(first, second, share, count, GameTraits.Sided));
        return Leaderboard.Of(["a", "b"], rows.Build(), options);
    }
}
