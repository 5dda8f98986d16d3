using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Tests.Leaderboards;

namespace DistributedSampler.Core.Tests.Library;

public sealed class FitOptionsTests
{
    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void The_library_gives_the_leaderboard_of_the_command()
    {
        var arena = new Arena
        {
            Nu = 0.5,
            Advantage = 0.3,
            Length = 1,
            Movement = (item, time) => item == 1 ? 3 * time : 0,
        };
        var rows = arena.Play(1);
        var comparisons = new Comparisons();
        var features = new Dictionary<string, (double, double)>();
        for (var row = 0; row < rows.Count; row++)
        {
            var game = rows.GameAt(row);
            var result = new[] { GameResult.SecondWon, GameResult.Tie, GameResult.FirstWon }[(int)(2 * game.Share)];
            var observation = Observation.Game(arena.Names[game.First], arena.Names[game.Second], result);
            features["length"] = (rows.Features[0][row], 0);
            comparisons.AddObservation(
                observation with
                {
                    IsNeutral = !game.FirstHasAdvantage,
                    Voter = $"{rows.Voters![row]}",
                    Date = Start.AddDays(rows.Times![row]),
                    Features = features,
                }
            );
        }

        var options = new FitOptions
        {
            Ties = Ties.Davidson,
            Advantage = true,
            Features = ["length"],
            Cluster = true,
            Drift = true,
        };
        var fit = comparisons.Fit(options);
        var board = Leaderboard.Of(arena.Names, rows, options.ToLeaderboardOptions());

        Assert.Equal(
            board.Items.Select(line => (line.Item, line.Upper, line.WorstRank, line.Moves[1].LogStrength)),
            fit.Items.Select(item => (item.Item, item.Upper, item.WorstRank, item.Moved["length"]))
        );
        Assert.Equal(board.Terms[2].Estimate.Lower, fit.Terms["tie"].Lower);
        Assert.Equal(board.HeadToHead(0, 1).Tie, fit.HeadToHead(fit.Items[0].Item, fit.Items[1].Item).Tie);
        Assert.Equal(["item1"], fit.DriftingItems.Keys);
    }

    [Fact]
    public void Bare_wins_and_observations_are_fitted_together_with_elo_an_anchor_and_the_core()
    {
        var comparisons = new Comparisons();
        comparisons.Add("ash", "birch", 12);
        comparisons.Add("cedar", "ash");
        comparisons.AddObservation(Observation.Game("ash", "birch", GameResult.SecondWon) with { Count = 4 });
        comparisons.AddObservation(Observation.Game("ash", "birch", GameResult.Tie) with { Count = 4 });

        var fit = comparisons.Fit(
            new()
            {
                Core = true,
                Ties = Ties.Half,
                Anchor = "ash",
                AnchorValue = 1500,
                Scale = Scale.Elo,
            }
        );

        Assert.Equal(21, comparisons.Count);
        Assert.Equal(["cedar"], fit.LeftOut);
        Assert.Equal(1500 + (400 * Math.Log10(6.0 / 14)), fit.Items[1].Elo, 1e-6);
        Assert.Equal(0.109, fit.Items[1].AgainstAnchor!.Upper, 1e-3);
        Assert.Equal(["unbeaten"], comparisons.Fit().Items[0].Marks);
        Assert.Contains("Prior = 0.1", comparisons.Fit().Notes[0]);
    }

    [Fact]
    public void Observations_can_be_filtered_aged_renamed_and_split_by_category()
    {
        var comparisons = new Comparisons();
        void Add(string winner, string loser, long count, int day, string category) =>
            comparisons.AddObservation(
                Observation.Choice(winner, [loser]) with
                {
                    Count = count,
                    Date = Start.AddDays(day),
                    Category = category,
                }
            );
        Add("a", "b", 8, 0, "old");
        Add("b", "a", 2, 0, "old");
        Add("a", "B", 1, 10, "new");
        Add("B", "a", 4, 10, "new");
        var renamed = new FitOptions { Aliases = new Dictionary<string, string> { ["B"] = "b" } };
        double Chance(FitResult fit) => fit.HeadToHead("a", "b").Win;

        Assert.Equal(9.0 / 15, Chance(comparisons.Fit(renamed)), 1e-9);
        Assert.Equal(0.2, Chance(comparisons.Fit(renamed with { Where = row => row.Date > Start })), 1e-9);
        Assert.Equal(0.5, Chance(comparisons.Fit(renamed with { HalfLife = TimeSpan.FromDays(10) })), 1e-9);
        Assert.Equal([0.2, 0.8], comparisons.FitByCategory(renamed).Values.Select(fit => Math.Round(Chance(fit), 9)));
    }

    [Fact]
    public void Ties_change_no_sample_and_weights_are_refused()
    {
        var bare = new Comparisons();
        bare.Add("a", "b", 700);
        bare.Add("b", "a", 300);
        var observed = new Comparisons();
        observed.AddObservation(Observation.Game("b", "a", GameResult.SecondWon) with { Count = 700 });
        observed.AddObservation(Observation.Game("c", "a", GameResult.Tie));
        observed.AddObservation(Observation.Game("b", "a", GameResult.FirstWon) with { Count = 300 });
        var options = new SampleOptions { Seed = 1, Count = 20 };

        Assert.Equal(20, bare.Sample(options).Samples.Count);
        Assert.Equal(bare.Sample(options).Samples, observed.Sample(options).Samples);
        observed.AddObservation(Observation.Choice("a", ["b"]) with { Weight = 0.5 });
        Assert.Contains("weights", Assert.Throws<InvalidInputException>(() => observed.Sample(options)).Message);
    }

    [Fact]
    public void Faults_name_the_librarys_own_options()
    {
        var comparisons = new Comparisons();
        comparisons.Add("a", "b");
        comparisons.Add("b", "a");
        string Refusal(FitOptions options) =>
            Assert.Throws<InvalidInputException>(() => comparisons.Fit(options)).Message;

        Assert.Contains("Leave out Ties", Refusal(new() { Ties = Ties.Davidson }));
        Assert.Contains("Name it with Anchor", Refusal(new() { AnchorValue = 1 }));
        Assert.Contains("'length' is missing", Refusal(new() { Features = ["length"] }));
        Assert.Contains("HalfLife needs every date", Refusal(new() { HalfLife = TimeSpan.FromDays(1) }));
        Assert.Contains("must be one of", Refusal(new() { Ties = (Ties)9 }));
    }
}
