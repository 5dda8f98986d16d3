using System.Numerics;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.TestSupport;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DistributedSampler.Core.Tests.Methods;

/// <summary>
/// The enumeration stands in for the dealer, so here its vectorized loops are held to the plain ones, and its other
/// choices to their laws, at the false-alarm rate of <see cref="SampleChecks"/>.
/// </summary>
public sealed class DealerTests
{
    private const int Draws = 50_000;

    /// <summary>
    /// Among a million cards, over a hundred words are refused as uneven, which the vector loop must notice.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(255)]
    [InlineData(256)]
    [InlineData(1_000_000)]
    public void A_shuffle_is_that_of_Fisher_and_Yates(int length)
    {
        var quick = new SeededDealer(1, 0);
        var plain = new SeededDealer(1, 0);
        int[] cards = [.. Enumerable.Range(0, length)];
        int[] expected = [.. cards];
        quick.Shuffle(cards);
        for (var i = 0; i < length; i++)
        {
            var picked = i + plain.Below(length - i);
            (expected[i], expected[picked]) = (expected[picked], expected[i]);
        }

        Assert.True(expected.AsSpan().SequenceEqual(cards));
        Assert.Equal(plain.Below(int.MaxValue), quick.Below(int.MaxValue));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(512)]
    public void Thinning_tosses_one_coin_for_each_pair(int length)
    {
        var quick = new SeededDealer(1, 0);
        var plain = new SeededDealer(1, 0);
        var pairs = Pair.All(Make.Simulator("complete,items=3").Read(0, length).Members).ToArray();
        var cards = new int[3 * length];
        int[] ends = [0, length, 2 * length];
        double[] p = [1, 0.2, 0.5];
        quick.Thin(pairs, p, new OpenPiles(cards, ends));
        var kept = pairs.Where(pair => plain.Chance(p[pair.Loser], p[pair.Winner])).ToLookup(pair => pair.Loser);
        for (var item = 0; item < 3; item++)
            Assert.Equal(kept[item].Select(pair => pair.Winner), cards[(item * length)..ends[item]]);
        Assert.Equal(plain.Below(int.MaxValue), quick.Below(int.MaxValue));
    }

    [Theory]
    [InlineData(3, 0.5)]
    [InlineData(64, 0.3)]
    [InlineData(1_000, 0.004)]
    public void Successes_follow_the_binomial_law(int trials, double chance)
    {
        var dealer = new SeededDealer(1, 0);
        int[] counts = [.. Enumerable.Range(0, Draws).Select(_ => dealer.Successes(trials, chance))];
        double[] Law(double p) => [.. Enumerable.Range(0, trials + 1).Select(k => Binomial.PMF(p, trials, k))];
        SampleChecks.AssertFollows(counts, Law(chance));
        SampleChecks.AssertRejected(counts, Law(1.05 * chance));
    }

    [Fact]
    public void A_pick_follows_its_chances()
    {
        var dealer = new SeededDealer(1, 0);
        int[] picks = [.. Enumerable.Range(0, Draws).Select(_ => 1 + dealer.Pick([0.1, 0.45, 0.2]))];
        SampleChecks.AssertFollows(picks, [0.25, 0.1, 0.45, 0.2]);
        SampleChecks.AssertRejected(picks, [0.24, 0.11, 0.45, 0.2]);
    }

    /// <summary>The pattern of the first two bits and the last two, which lie in a word that is only partly used.</summary>
    [Theory]
    [InlineData(8, 4)]
    [InlineData(64, 50)]
    [InlineData(130, 30)]
    public void Scattered_bits_favour_no_place(int length, int count)
    {
        var dealer = new SeededDealer(1, 0);
        var patterns = new List<int>();
        int[] places = [0, 1, length - 2, length - 1];
        while (patterns.Count < Draws)
        {
            var bytes = new byte[24];
            dealer.Scatter(bytes, length, count);
            var bits = new BigInteger(bytes);
            Assert.True(BigInteger.PopCount(bits) == count && bits.GetBitLength() <= length);
            patterns.Add(places.Aggregate(0, (pattern, place) => (2 * pattern) + (int)((bits >> place) & 1)));
        }

        double[] Law(int set) =>
            [
                .. Enumerable
                    .Range(0, 16)
                    .Select(int.PopCount)
                    .Select(ones => Hypergeometric.PMF(length, set, 4, ones) / SpecialFunctions.Binomial(4, ones)),
            ];
        SampleChecks.AssertFollows(patterns, Law(count));
        SampleChecks.AssertRejected(patterns, Law(count + 2));
    }

    [Fact]
    public void Runs_of_stop_cards_may_be_longer_than_a_walk_sees_at_once()
    {
        var simulator = Make.Simulator("complete,items=3");
        var kernel = new ForestKernel(new Weights(new double[3]), patience: 10 * Pile.Sight, ForestVersion.Second);
        var outcomes = kernel.PlayOut(simulator.Read(0, 100_000), stopCards: 8_000_000, new SeededDealer(1, 0));
        int[] samples = [.. outcomes.Where(outcome => outcome >= 0)];
        Assert.InRange(samples.Length, 10_000, outcomes.Count - 1_000);
        SampleChecks.AssertFollows(samples, Array.ConvertAll(simulator.LogProbabilities, Math.Exp));
    }
}
