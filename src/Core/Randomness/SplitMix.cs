using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DistributedSampler.Core.Randomness;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014), read by position: word i costs the same whichever words were read before.
/// </summary>
internal readonly record struct SplitMix(ulong State)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;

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

    /// <summary>The same stream without its first words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitMix Skip(ulong words) => new(State + (words * Increment));

    /// <summary>The states from which <see cref="Next"/> gives this stream's words, several at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<ulong> Lanes() => Vector.CreateSequence(State + Increment, Increment);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> Next(ref Vector<ulong> lanes)
    {
        var z = (lanes ^ (lanes >>> 30)) * FirstMultiplier;
        z = (z ^ (z >>> 27)) * SecondMultiplier;
        lanes += new Vector<ulong>(unchecked(Increment * (ulong)Vector<ulong>.Count));
        return z ^ (z >>> 31);
    }

    /// <summary><see cref="ToUnit"/> of the first words, several at a time. The length is a multiple of 8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillUnits(Span<double> units)
    {
        var lanes = Lanes();
        foreach (ref var unit in MemoryMarshal.Cast<double, Vector<double>>(units))
            unit = Vector.ConvertToDouble(Vector.AsVectorInt64(Next(ref lanes) >>> 11)) * (1.0 / (1L << 53));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * FirstMultiplier;
        z = (z ^ (z >> 27)) * SecondMultiplier;
        return z ^ (z >> 31);
    }
}
