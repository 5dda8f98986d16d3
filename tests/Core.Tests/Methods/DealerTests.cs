using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Forest;

namespace DistributedSampler.Core.Tests.Methods;

/// <summary>
/// The enumeration stands in for the dealer, so its vectorized loops are held to the plain ones here.
/// </summary>
public sealed class DealerTests
{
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
        var kept = new Pair[length];
        double[] p = [1, 0.2, 0.5];
        var count = quick.Thin(pairs, p, kept);
        Assert.Equal(pairs.Where(pair => plain.Chance(p[pair.Loser], p[pair.Winner])).ToArray(), kept[..count]);
        Assert.Equal(plain.Below(int.MaxValue), quick.Below(int.MaxValue));
    }
}
