using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>Every random choice of the forest kernel. Tests supply their own to walk all outcomes.</summary>
internal interface IDealer
{
    /// <summary>True with probability min(1, numerator / denominator).</summary>
    bool Chance(double numerator, double denominator);

    /// <summary>Uniform on 0 to <paramref name="bound"/> − 1.</summary>
    int Below(int bound);

    /// <summary>
    /// Keeps each pair for which <see cref="Chance"/> of p(loser) and p(winner) is true, and returns how many.
    /// </summary>
    int Thin(ReadOnlySpan<Pair> pairs, double[] p, Span<Pair> kept);

    /// <summary>Makes every order equally likely.</summary>
    void Shuffle(Span<int> cards);
}

/// <summary>Its state is one word, so a kernel that copies it to a local keeps it in a register.</summary>
internal struct SeededDealer(long seed, long blockStart) : IDealer
{
    /// <summary>Cards shuffled at once: a multiple of any vector's length.</summary>
    private const int Stretch = 256;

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

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Thin(ReadOnlySpan<Pair> pairs, double[] p, Span<Pair> kept)
    {
        Span<double> units = stackalloc double[(pairs.Length + 7) & ~7];
        _words.FillUnits(units);
        _words = _words.Skip((ulong)pairs.Length);
        return Keep(pairs, units, p, kept);
    }

    /// <summary>Fisher and Yates's method.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shuffle(Span<int> cards)
    {
        Span<long> stretch = stackalloc long[Stretch];
        while (!cards.IsEmpty)
        {
            var picks = stretch[..Math.Min(Stretch, cards.Length)];
            if (picks.Length < Stretch || !TryPickAtOnce(picks, cards.Length))
            {
                for (var i = 0; i < picks.Length; i++)
                    picks[i] = Below(cards.Length - i);
            }

            Swap(cards, picks);
            cards = cards[picks.Length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Keep(
        ReadOnlySpan<Pair> pairs,
        ReadOnlySpan<double> units,
        ReadOnlySpan<double> p,
        Span<Pair> kept
    )
    {
        var count = 0;
        units = units[..pairs.Length];
        for (var i = 0; i < pairs.Length; i++)
        {
            // The pair is always written, and the coin decides whether it stays. A branch here could not be predicted.
            ref readonly var pair = ref pairs[i];
            var heads = p[pair.Loser] > units[i] * p[pair.Winner];
            kept[count] = pair;
            count += Unsafe.BitCast<bool, byte>(heads);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Swap(Span<int> cards, ReadOnlySpan<long> picks)
    {
        for (var i = 0; i < picks.Length; i++)
        {
            var picked = i + (int)picks[i];
            (cards[i], cards[picked]) = (cards[picked], cards[i]);
        }
    }

    /// <summary>
    /// What <see cref="Below"/> gives for falling bounds, unless it might refuse one of the words. Then none is used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryPickAtOnce(Span<long> picks, int bound)
    {
        var lanes = _words.Lanes();
        var bounds = Vector.CreateSequence((ulong)bound, ulong.MaxValue);
        var doubtful = Vector<ulong>.Zero;
        foreach (ref var pick in MemoryMarshal.Cast<long, Vector<ulong>>(picks))
        {
            var product = (SplitMix.Next(ref lanes) >>> 32) * bounds;
            pick = product >>> 32;
            doubtful |= Vector.LessThan(product & new Vector<ulong>(uint.MaxValue), bounds);
            bounds -= new Vector<ulong>((ulong)Vector<ulong>.Count);
        }

        if (doubtful != Vector<ulong>.Zero)
            return false;
        _words = _words.Skip((ulong)picks.Length);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        var word = _words[0];
        _words = _words.Skip(1);
        return word;
    }
}
