using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Leaderboards.Errors;
using DistributedSampler.Core.Randomness;
using DistributedSampler.TestSupport;
using Xunit.Abstractions;
using Binomial = MathNet.Numerics.Distributions.Binomial;

namespace DistributedSampler.Core.Tests.Leaderboards;

public sealed class RobustErrorTests(ITestOutputHelper output)
{
    private static readonly Arena Opinionated = new()
    {
        Voters = 100,
        VotesEach = 40,
        Taste = 1.5,
    };

    private static readonly LeaderboardOptions Clustered = new() { IsClustered = true };
    private static readonly LeaderboardOptions Sandwich = new() { Errors = ErrorKind.Sandwich };
    private static readonly LeaderboardOptions Bootstrap = new() { Errors = ErrorKind.Bootstrap };

    /// <summary>
    /// What a fit estimates here is the strength among all voters, taken as the mean of the 1,000 fits. Even if all the
    /// intervals of one fit hit or missed together, the share that cover would have a standard deviation of 0.007, so
    /// the band is over 4 of those wide on each side: a false alarm rarer than 1 in 20,000.
    /// </summary>
    [Fact]
    public void Where_voters_differ_clustered_intervals_cover_95_times_in_100_and_the_models_do_not()
    {
        var data = Enumerable.Range(0, 1_000).Select(Opinionated.Play).ToList();

        double Coverage(LeaderboardOptions options)
        {
            var lines = data.SelectMany(rows => Leaderboard.Of(Opinionated.Names, rows, options).Items).ToList();
            var truth = lines
                .GroupBy(line => line.Item)
                .ToDictionary(item => item.Key, item => item.Average(line => line.LogStrength));
            return lines.Average(line => line.Lower <= truth[line.Item] && truth[line.Item] <= line.Upper ? 1 : 0);
        }

        var clustered = Coverage(Clustered);
        var model = Coverage(new());
        output.WriteLine($"Coverage: clustered {clustered:P1}, model {model:P1}");
        Assert.InRange(clustered, 0.92, 0.98);
        Assert.InRange(model, 0, 0.8);
    }

    [Fact]
    public void Rank_ranges_follow_the_errors()
    {
        int Width(LeaderboardOptions options) =>
            Opinionated.Fit(1, options).Items.Sum(line => line.WorstRank - line.BestRank);

        Assert.True(Width(Clustered) > Width(new()));
        Assert.True(Width(Bootstrap with { IsClustered = true }) > Width(Bootstrap));
    }

    /// <summary>
    /// 1,000 rounds give an error to 2.2%, so 12% is over 5 of those: a false alarm 1 time in 100,000.
    /// </summary>
    [Theory]
    [InlineData("Half", false, false)]
    [InlineData("Drop", false, true)]
    [InlineData("RaoKupper", true, false)]
    [InlineData("Davidson", true, true)]
    public void The_bootstrap_agrees_with_the_sandwich(string ties, bool hasTerms, bool isClustered)
    {
        var arena = Opinionated with { Nu = 0.7, Advantage = 0.3, Length = 0.5, VotesEach = 15 };
        var options = Sandwich with
        {
            Ties = Enum.Parse<Ties>(ties),
            Advantage = hasTerms,
            Features = hasTerms ? ["length"] : [],
            IsClustered = isClustered,
        };

        AssertErrorsAlike(arena.Fit(2, options), arena.Fit(2, options with { Errors = ErrorKind.Bootstrap }), 0.12);
    }

    [Fact]
    public void A_seed_gives_the_same_bootstrap_on_any_number_of_cores_and_another_seed_does_not()
    {
        double[] Errors(long seed, int cores)
        {
            var options = Bootstrap with { Seed = seed, Cores = cores, Rounds = 200, Advantage = true };
            return
            [
                .. new Arena { VotesEach = 1 }
                    .Fit(1, options)
                    .Items.Select(line => line.StandardError),
            ];
        }

        Assert.Equal(Errors(seed: 1, cores: 1), Errors(seed: 1, cores: 7));
        Assert.NotEqual(Errors(seed: 1, cores: 1), Errors(seed: 2, cores: 1));
    }

    [Fact]
    public void A_count_is_so_many_comparisons_and_a_weight_is_one()
    {
        var rows = new Arena().Play(1);
        var fours = Enumerable.Repeat(4.0, rows.Count).ToArray();
        double Error(Observations data, LeaderboardOptions options) =>
            Leaderboard.Of(Opinionated.Names, data, options).Items[0].StandardError;

        Assert.Equal(Error(rows, Sandwich) / 2, Error(rows with { Counts = fours }, Sandwich), 1e-9);
        Assert.Equal(Error(rows, Sandwich), Error(rows with { Counts = fours, Weights = fours }, Sandwich), 1e-9);
        Assert.Equal(Error(rows, Clustered), Error(rows with { Counts = fours }, Clustered), 1e-9);
        Assert.Equal(Error(rows, Bootstrap), Error(rows with { Counts = fours, Weights = fours }, Bootstrap), 1e-5);
    }

    [Fact]
    public void A_ranking_is_one_unit_as_if_it_were_a_cluster_of_its_own()
    {
        var random = new Random(1);
        var builder = new ObservationsBuilder();
        for (var voter = 0; voter < 300; voter++)
        {
            builder.Values.Voter = voter;
            builder.AddRanking(
                [.. Enumerable.Range(0, 6).OrderBy(item => item + (8 * random.NextDouble())).Take(4)],
                1
            );
        }

        var rankings = builder.Build();
        Leaderboard Fit(LeaderboardOptions options) => Leaderboard.Of(Opinionated.Names, rankings, options);

        AssertErrorsAlike(Fit(Sandwich), Fit(Clustered), 1e-9);
        AssertErrorsAlike(Fit(Sandwich), Fit(Bootstrap), 0.15);
    }

    [Fact]
    public void An_item_that_is_unbeaten_in_resamples_gets_a_finite_error_and_is_named()
    {
        var rows = new ObservationsBuilder();
        new Arena().Play(1).Replay(rows);
        rows.AddGame(new Game(6, 0, 1, 9, GameTraits.None));
        rows.AddGame(new Game(0, 6, 1, 1, GameTraits.None));

        var board = Leaderboard.Of([.. Opinionated.Names, "newcomer"], rows.Build(), Bootstrap);

        Assert.Equal((0, 1_000), (board.Prior, board.Errors.Rounds));
        Assert.InRange(board.Line("newcomer").StandardError, 0.5, 3);
        Assert.Matches(
            @"^In 3\d\d of 1,000 resamples an item was unbeaten.*'newcomer'\.$",
            board.Notes().Single().WithFlags()
        );
    }

    [Fact]
    public void An_item_that_rests_on_the_prior_keeps_the_priors_uncertainty()
    {
        string[] names = [.. Opinionated.Names, "idle"];
        double Error(LeaderboardOptions options) =>
            Leaderboard.Of(names, new Arena().Play(1), options).Line("idle").StandardError;

        Assert.Equal(Error(new()), Error(Sandwich), 1e-6);
        Assert.Equal(Error(new()), Error(Bootstrap), 1e-6);
    }

    [Fact]
    public void Resamples_with_no_tie_are_left_out_and_said()
    {
        var rows = new ObservationsBuilder();
        new Arena { Voters = 10 }
            .Play(1)
            .Replay(rows);
        rows.AddGame(new Game(0, 1, Game.Tie, 1, GameTraits.None));
        var oneTie = rows.Build();

        foreach (var ties in new[] { Ties.Davidson, Ties.RaoKupper })
        {
            var board = Leaderboard.Of(Opinionated.Names, oneTie, Bootstrap with { Ties = ties, Rounds = 300 });

            Assert.InRange(board.Errors.Rounds!.Value, 150, 230);
            Assert.Contains("were left out", board.Notes().Single().WithFlags());
        }
    }

    [Fact]
    public void One_cluster_is_refused_and_a_few_are_warned_of()
    {
        var single = Assert.Throws<InvalidInputException>(() =>
            new Arena { Voters = 1, VotesEach = 500 }.Fit(1, Clustered)
        );
        var few = new Arena { Voters = 5, VotesEach = 100 }.Fit(1, Clustered);

        Assert.Contains("single cluster", single.WithFlags());
        Assert.Contains("only 5 clusters", few.Notes().Single().WithFlags());
    }

    /// <summary>
    /// Where the model holds the two agree but for chance, of which the probes give about 6% for each item.
    /// </summary>
    [Fact]
    public void With_too_many_items_to_invert_the_sandwich_is_near_the_models_errors()
    {
        var arena = new Arena
        {
            Items = StandardErrors.ExactLimit + 1,
            Voters = 20,
            VotesEach = 5_000,
            Advantage = 0.3,
        };
        var rows = arena.Play(1);

        var model = Leaderboard.Of(arena.Names, rows, new() { Advantage = true });
        var robust = Leaderboard.Of(arena.Names, rows, Sandwich with { Advantage = true });

        Assert.False(robust.HasExactErrors);
        Assert.InRange(
            robust.Items.Zip(model.Items).Average(pair => pair.First.StandardError / pair.Second.StandardError),
            0.95,
            1.05
        );
        Assert.InRange(robust.Terms[0].Estimate.StandardError / model.Terms[0].Estimate.StandardError, 0.7, 1.3);
    }

    /// <summary>The Kolmogorov distance passes 2.5/√draws 1 time in 100,000. A share 3% too large is caught.</summary>
    [Theory]
    [InlineData(2, 5)]
    [InlineData(6, 1_000)]
    [InlineData(40, 60)]
    [InlineData(3_000, 1_000_000)]
    public void A_resample_has_as_many_copies_as_the_data_and_each_kind_is_binomial(int copies, int others)
    {
        var multinomial = new Multinomial([others, copies]);
        var random = Xoshiro.For(1, Purpose.Resample);
        var drawn = new double[2];
        var counts = new double[100_000];
        for (var draw = 0; draw < counts.Length; draw++)
        {
            multinomial.Draw(drawn, ref random);
            Assert.Equal(copies + others, drawn[0] + drawn[1]);
            counts[draw] = drawn[1];
        }

        double Distance(double share)
        {
            var below = 0.0;
            var distance = 0.0;
            foreach (var equal in counts.CountBy(count => count).OrderBy(equal => equal.Key))
            {
                below += (double)equal.Value / counts.Length;
                distance = Math.Max(distance, Math.Abs(below - Binomial.CDF(share, copies + others, equal.Key)));
            }

            return distance * Math.Sqrt(counts.Length);
        }

        var share = (double)copies / (copies + others);
        Assert.InRange(Distance(share), 0, 2.5);
        Assert.NotInRange(Distance(1.03 * share), 0, 2.5);
    }

    private static void AssertErrorsAlike(Leaderboard expected, Leaderboard actual, double share)
    {
        static double[] Errors(Leaderboard board) =>
            [
                .. board.Items.Select(line => line.StandardError),
                .. board.Terms.Select(term => term.Estimate.StandardError),
            ];

        Assert.Equal(expected.Items.Select(line => line.LogStrength), actual.Items.Select(line => line.LogStrength));
        Assert.All(Errors(expected).Zip(Errors(actual)), pair => Assert.Equal(1, pair.Second / pair.First, share));
    }
}
