using DistributedSampler.Core.Randomness;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Randomness;

/// <summary>A change that fails one of these changes the samples of every seed, and so breaks stored runs.</summary>
public sealed class GeneratorTests
{
    [Fact]
    public void SplitMix_gives_the_published_words_for_seed_1234567() =>
        Assert.Equal(
            [6457827717110365317, 3203168211198807973, 9817491932198370423, 4593380528125082431, 16408922859458223821],
            Enumerable.Range(0, 5).Select(position => new SplitMix(1234567)[(ulong)position])
        );

    [Fact]
    public void Streams_derive_from_seed_purpose_and_number()
    {
        var random = Xoshiro.For(42, Purpose.Shuffle, 7);
        Assert.Equal(
            new ulong[] { 11083013099966335944, 15554156762223021001, 14991396730016450923 },
            new[] { random.Next(), random.Next(), random.Next() }
        );
    }

    [Fact]
    public void Words_made_several_at_a_time_are_the_same_words()
    {
        var words = SplitMix.For(1, Purpose.Step);
        var units = new double[64];
        words.Skip(1_000).FillUnits(units);
        Assert.Equal(Enumerable.Range(1_000, 64).Select(position => SplitMix.ToUnit(words[(ulong)position])), units);
    }

    [Fact]
    public void A_bound_that_does_not_divide_the_words_still_gives_even_values()
    {
        // Without rejection, 8 words would go to each 3 values in turn as 3, 3 and 2.
        var random = Xoshiro.For(1, Purpose.Probe);
        SampleChecks.AssertFollows([.. Enumerable.Range(0, 30_000).Select(_ => random.Below(3 << 29) % 3)], [1, 1, 1]);
    }
}
