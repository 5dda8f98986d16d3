using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using MathNet.Numerics.Distributions;

namespace DistributedSampler.Core.Tests.Leaderboards;

/// <summary>
/// Simulated votes on random pairs, under Davidson's model. One feature, "length", is always recorded.
/// </summary>
internal sealed record Arena
{
    public int Items { get; init; } = 6;

    public int Voters { get; init; } = 100;

    public int VotesEach { get; init; } = 20;

    /// <summary>The standard deviation of a voter's own liking for an item.</summary>
    public double Taste { get; init; }

    public double Nu { get; init; }

    /// <summary>Every fourth game is neutral.</summary>
    public double Advantage { get; init; }

    public double Length { get; init; }

    /// <summary>What is added to an item's log-strength at a time from 0 to 1.</summary>
    public Func<int, double, double> Movement { get; init; } = (_, _) => 0;

    public string[] Names => [.. Enumerable.Range(0, Items).Select(item => $"item{item}")];

    public double Truth(int item) => 0.5 - ((double)item / (Items - 1));

    public Leaderboard Fit(int seed, LeaderboardOptions options) => Leaderboard.Of(Names, Play(seed), options);

    public Observations Play(int seed)
    {
        var random = new Random(seed);
        var rows = new ObservationsBuilder(featureCount: 1);
        for (var voter = 0; voter < Voters; voter++)
        {
            double[] likes =
            [
                .. Enumerable.Range(0, Items).Select(item => Truth(item) + Normal.Sample(random, 0, Taste)),
            ];
            rows.Values.Voter = voter;
            for (var vote = 0; vote < VotesEach; vote++)
                rows.AddGame(Vote(likes, rows.Values, random));
        }

        return rows.Build();
    }

    private Game Vote(double[] likes, RowValues values, Random random)
    {
        var first = random.Next(Items);
        var second = (first + 1 + random.Next(Items - 1)) % Items;
        var isNeutral = random.Next(4) == 0;
        values.Time = random.Next(100);
        var firstLength = random.NextDouble() + (0.3 * (first % 2));
        var secondLength = random.NextDouble() + (0.3 * (second % 2));
        values.Features[0] = firstLength - secondLength;

        var gap = likes[first] - likes[second] + (isNeutral ? 0 : Advantage);
        gap += Length * values.Features[0];
        gap += Movement(first, values.Time / 100) - Movement(second, values.Time / 100);
        var win = Math.Exp(gap / 2);
        var draw = random.NextDouble() * (win + Nu + (1 / win));
        var share = draw < win ? 1 : 0.0;
        if (draw >= win && draw < win + Nu)
            share = Game.Tie;
        return new Game(first, second, share, 1, isNeutral ? GameTraits.Sided | GameTraits.Neutral : GameTraits.Sided);
    }
}
