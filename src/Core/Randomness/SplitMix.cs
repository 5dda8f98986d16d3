using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Randomness;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014), read by position: word i costs the same whichever words were read before.
/// </summary>
internal readonly record struct SplitMix(ulong State)
{
    public const ulong Increment = 0x9E3779B97F4A7C15;

    public ulong this[ulong position]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Mix(State + ((position + 1) * Increment));
    }

    public static SplitMix For(long seed, Purpose purpose, long number = 0) =>
        new SplitMix((ulong)seed).Branch((ulong)purpose).Branch((ulong)number);

    /// <summary>The top 53 bits of a word as a number in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToUnit(ulong word) => (long)(word >> 11) * (1.0 / (1L << 53));

    /// <summary>A stream of its own, seeded by one word of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitMix Branch(ulong position) => new(this[position]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
