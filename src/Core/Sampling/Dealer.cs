using System.Runtime.CompilerServices;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Sampling;

/// <summary>Every random choice of the forest kernel. Tests supply their own to walk all outcomes.</summary>
internal interface IDealer
{
    /// <summary>True with probability min(1, numerator / denominator).</summary>
    bool Chance(double numerator, double denominator);

    /// <summary>Uniform on 0 to <paramref name="bound"/> − 1.</summary>
    int Below(int bound);
}

/// <summary>Its state is one word, so a kernel that copies it to a local keeps it in a register.</summary>
internal struct SeededDealer(long seed, long blockStart) : IDealer
{
    private SplitMix _words = SplitMix.For(seed, Purpose.Forest, blockStart);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double numerator, double denominator) => SplitMix.ToUnit(Next()) * denominator < numerator;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound)
    {
        while (true)
        {
            if (Xoshiro.TryScale(Next(), bound, out var value))
                return value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        var word = _words[0];
        _words = _words.Skip(1);
        return word;
    }
}
