using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Leaderboards.Drifts;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Leaderboards;

public sealed class DriftTests
{
    private static readonly LeaderboardOptions Options = new() { Drift = true };

    [Fact]
    public void An_item_that_rose_is_named_and_its_opponents_are_not()
    {
        var arena = new Arena
        {
            Items = 4,
            VotesEach = 200,
            Movement = (item, time) => item == 2 ? time : 0,
        };

        var board = arena.Fit(1, Options);

        Assert.Equal("item2", board.Drift!.Items.Single().Item);
        Assert.Equal(1, board.Drift.Items[0].Change, 0.35);
        Assert.Contains(
            "'item2' rose. For recent strengths, fit with --half-life.",
            board.Notes().Single().WithFlags()
        );
    }

    [Fact]
    public void An_item_that_rose_and_fell_back_is_found_too()
    {
        var arena = new Arena
        {
            VotesEach = 100,
            Movement = (item, time) => item == 0 && time is > 0.3 and < 0.7 ? 1 : 0,
        };

        Assert.Equal("item0", arena.Fit(1, Options).Drift!.Items.Single().Item);
    }

    /// <summary>
    /// At the stated level 10 of 1,000 would be named, and more than 26 has a chance of 1 in 100,000.
    /// </summary>
    [Theory]
    [InlineData("Drop")]
    [InlineData("Davidson")]
    public void Steady_strengths_raise_no_more_alarms_than_the_level_allows(string ties)
    {
        var arena = new Arena
        {
            VotesEach = 5,
            Nu = 0.5,
            Advantage = 0.5,
        };
        var options = Options with { Ties = Enum.Parse<Ties>(ties), Advantage = true };

        var drifts = Enumerable
            .Range(0, 1_000)
            .Select(seed => Drift.Of(arena.Names, arena.Play(seed), options)!)
            .ToList();

        Assert.InRange(drifts.Count(drift => drift.Items.Count > 0), 0, 26);
        Assert.InRange(drifts.Count(drift => drift.PValue < 0.2), 50, 260);
    }

    [Fact]
    public void One_date_tests_nothing_and_no_dates_are_refused()
    {
        var arena = new Arena();
        var rows = arena.Play(1);

        var oneDay = Leaderboard.Of(arena.Names, rows with { Times = new double[rows.Count] }, Options);
        var undated = Assert.Throws<InvalidInputException>(() =>
            Leaderboard.Of(arena.Names, rows with { Times = null }, Options)
        );

        Assert.Null(oneDay.Drift!.PValue);
        Assert.Contains("--drift needs the date", undated.WithFlags());
    }
}
