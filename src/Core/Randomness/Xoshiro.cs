using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DistributedSampler.Core.Randomness;

/// <summary>
/// xoshiro256++ (Blackman and Vigna, 2019), for streams that are read in order. Pass it by reference.
/// </summary>
internal struct Xoshiro(SplitMix seed)
{
    private ulong _s0 = seed[0];
    private ulong _s1 = seed[1];
    private ulong _s2 = seed[2];
    private ulong _s3 = seed[3];

    public static Xoshiro For(long seed, Purpose purpose, long number = 0) => new(SplitMix.For(seed, purpose, number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        var result = BitOperations.RotateLeft(_s0 + _s3, 23) + _s0;
        var shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUnit() => SplitMix.ToUnit(Next());

    /// <summary>Exactly uniform on 0 to <paramref name="bound"/> − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound)
    {
        while (true)
        {
            if (TryScale(Next(), bound, out var value))
                return value;
        }
    }

    /// <summary>
    /// Lemire's multiply-and-reject method. It refuses the few words that would make the value uneven.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryScale(ulong word, int bound, out int value)
    {
        var product = (word >> 32) * (uint)bound;
        value = (int)(product >> 32);
        return (uint)product >= (uint)bound || (uint)product >= (uint)-bound % (uint)bound;
    }

    public void Shuffle<T>(Span<T> values)
    {
        for (var i = values.Length - 1; i > 0; i--)
        {
            var j = Below(i + 1);
            (values[i], values[j]) = (values[j], values[i]);
        }
    }

    /// <summary>The swaps of <see cref="Shuffle"/>, with their far ends fetched from memory a batch at a time.</summary>
    public unsafe void ShuffleMany(Span<long> values)
    {
        const int Batch = 64;
        Span<int> others = stackalloc int[Batch];
        for (var last = values.Length - 1; last > 0; last -= Batch)
        {
            var count = Math.Min(Batch, last);
            for (var i = 0; i < count; i++)
            {
                others[i] = Below(last - i + 1);
                if (Sse.IsSupported)
                    Sse.Prefetch0(Unsafe.AsPointer(ref values[others[i]]));
            }

            for (var i = 0; i < count; i++)
                (values[last - i], values[others[i]]) = (values[others[i]], values[last - i]);
        }
    }
}
