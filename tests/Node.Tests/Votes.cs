using System.Globalization;
using System.Text;
using System.Text.Json;
using DistributedSampler.Core.Randomness;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

/// <summary>Seeded votes among items named item0, item1 and so on, and checks of what a run made of them.</summary>
internal sealed class Votes(long seed, params double[] truth)
{
    private Xoshiro _random = Xoshiro.For(seed, Purpose.Simulation);
    private int _champion;

    public string[] Items { get; } = [.. truth.Select((_, item) => $"item{item}")];

    /// <summary>Wins of each item in all the votes made so far.</summary>
    public long[] Wins { get; } = new long[truth.Length];

    public static long Count(JsonElement run, string account) => run.GetProperty("comparisons").Number(account);

    public static void AssertAccountsAddUp(JsonElement run, long read)
    {
        long[] parts = [Count(run, "learning"), Count(run, "sampling"), Count(run, "unused"), Count(run, "skipped")];
        Assert.Equal((read, read), (Count(run, "read"), parts.Sum()));
        Assert.All(parts, part => Assert.True(part >= 0));
    }

    /// <summary>One vote between two random items among <paramref name="among"/>, or among all.</summary>
    public (string Winner, string Loser) Next(params int[] among)
    {
        var size = among.Length == 0 ? truth.Length : among.Length;
        var first = _random.Below(size);
        var second = (first + 1 + _random.Below(size - 1)) % size;
        return among.Length == 0 ? Play(first, second) : Play(among[first], among[second]);
    }

    /// <summary>The last winner meets a random challenger, so the pairings depend on earlier results.</summary>
    public (string Winner, string Loser) NextAgainstChampion() =>
        Play(_champion, (_champion + 1 + _random.Below(truth.Length - 1)) % truth.Length);

    public string Csv(int rows, params int[] among) => Csv(rows, () => Next(among));

    public static string Csv(int rows, Func<(string Winner, string Loser)> next)
    {
        var csv = new StringBuilder("winner,loser\n");
        for (var row = 0; row < rows; row++)
        {
            var (winner, loser) = next();
            csv.Append(winner).Append(',').Append(loser).Append('\n');
        }

        return csv.ToString();
    }

    /// <summary>The false-alarm rate is 2 in 100,000 seeds.</summary>
    public void AssertFollowedBy(IEnumerable<string> samples, int atLeast)
    {
        int[] ids = [.. samples.Select(item => int.Parse(item["item".Length..], CultureInfo.InvariantCulture))];
        Assert.True(ids.Length >= atLeast, $"{ids.Length} samples are too few to test.");
        SampleChecks.AssertFollows(ids, truth);
    }

    /// <summary>Holds an estimate to every vote made: none lost, and none counted twice.</summary>
    public void AssertCountedOnceIn(JsonElement estimate)
    {
        var counted = estimate.Each("items").Select(item => (item.Text("item")!, item.Number("wins")));
        Assert.Equal(Items.Zip(Wins), counted.Order());
    }

    private (string Winner, string Loser) Play(int first, int second)
    {
        var firstWins = _random.NextUnit() * (truth[first] + truth[second]) < truth[first];
        _champion = firstWins ? first : second;
        var loser = firstWins ? second : first;
        Wins[_champion]++;
        return (Items[_champion], Items[loser]);
    }
}
