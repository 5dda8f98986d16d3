using System.Buffers.Binary;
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

    /// <summary>Adds the card of each pair for which <see cref="Chance"/> of p(loser) and p(winner) is true.</summary>
    void Thin(ReadOnlySpan<Pair> pairs, double[] p, OpenPiles piles);

    /// <summary>Makes every order equally likely.</summary>
    void Shuffle(Span<int> cards);

    /// <summary>An index with its chance, or −1 with the chance that is left.</summary>
    int Pick(ReadOnlySpan<double> chances);

    /// <summary>How many of so many independent trials succeed. The chance is below 1.</summary>
    int Successes(int trials, double chance);

    /// <summary>
    /// Sets so many of the first <paramref name="length"/> bits, every choice of them being equally likely. The bits
    /// are clear beforehand, and fill whole 64-bit words.
    /// </summary>
    void Scatter(Span<byte> bits, int length, int count);
}

/// <summary>Its state is one word, so a kernel that copies it to a local keeps it in a register.</summary>
internal struct SeededDealer(long seed, long blockStart) : IDealer
{
    /// <summary>Cards shuffled at once: a multiple of any vector's length.</summary>
    private const int Stretch = 256;

    /// <summary>The binary digits of the chance with which bits are first set, a word at a time.</summary>
    private const int Digits = 8;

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
    public void Thin(ReadOnlySpan<Pair> pairs, double[] p, OpenPiles piles)
    {
        Span<double> units = stackalloc double[(pairs.Length + 7) & ~7];
        _words.FillUnits(units);
        _words = _words.Skip((ulong)pairs.Length);
        Keep(pairs, units, p, piles);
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

    public int Pick(ReadOnlySpan<double> chances)
    {
        var unit = SplitMix.ToUnit(Next());
        for (var index = 0; index < chances.Length; index++)
        {
            unit -= chances[index];
            if (unit < 0)
                return index;
        }

        return -1;
    }

    /// <summary>Each trial is a uniform number, of which a binary digit at a time is held against the chance's.</summary>
    public int Successes(int trials, double chance)
    {
        var successes = 0;
        while (trials > 0 && chance > 0)
        {
            var zeros = Heads(trials);
            chance *= 2;
            if (chance >= 1)
            {
                successes += zeros;
                trials -= zeros;
                chance--;
            }
            else
            {
                trials = zeros;
            }
        }

        return successes;
    }

    /// <summary>
    /// Sets each bit on its own with about the right chance, then mends the count at random places. Neither step
    /// favours any place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(Span<byte> bits, int length, int count)
    {
        if (length == 0)
            return;

        // It errs toward the commoner value, whose places are quick to find.
        var share = (double)count / length * (1 << Digits);
        var chance = (int)(2L * count < length ? Math.Floor(share) : Math.Ceiling(share));
        var set = 0;
        for (var start = 0; start < length; start += 64)
        {
            var word = BiasedWord(chance) >> Math.Max(0, start + 64 - length);
            BinaryPrimitives.WriteUInt64LittleEndian(bits[(start >> 3)..], word);
            set += BitOperations.PopCount(word);
        }

        while (set != count)
        {
            var place = Below(length);
            var mask = (byte)(1 << (place & 7));
            var isSet = (bits[place >> 3] & mask) != 0;
            if (isSet != set > count)
                continue;
            bits[place >> 3] ^= mask;
            set += isSet ? -1 : 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Keep(ReadOnlySpan<Pair> pairs, ReadOnlySpan<double> units, double[] p, OpenPiles piles)
    {
        units = units[..pairs.Length];
        for (var i = 0; i < pairs.Length; i++)
        {
            var (winner, loser) = pairs[i];
            piles.Add(winner, loser, stays: p.At(loser) > units[i] * p.At(winner));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Swap(Span<int> cards, ReadOnlySpan<long> picks)
    {
        for (var i = 0; i < picks.Length; i++)
        {
            ref var top = ref cards.At(i);
            ref var picked = ref cards.At(i + (int)picks[i]);
            (top, picked) = (picked, top);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Heads(int tosses)
    {
        var words = _words;
        var whole = (ulong)(tosses >> 6);
        var heads = BitOperations.PopCount(words[whole] & ((1UL << (tosses & 63)) - 1));
        for (var word = 0UL; word < whole; word++)
            heads += BitOperations.PopCount(words[word]);
        _words = words.Skip(whole + 1);
        return heads;
    }

    /// <summary>Independent bits, each set with a chance of so many in 2 to the power <see cref="Digits"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong BiasedWord(int chance)
    {
        if (chance == 1 << Digits)
            return ulong.MaxValue;

        var word = 0UL;
        for (var digit = 0; digit < Digits; digit++)
            word = ((chance >> digit) & 1) == 1 ? word | _words[(ulong)digit] : word & _words[(ulong)digit];
        _words = _words.Skip(Digits);
        return word;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        var word = _words[0];
        _words = _words.Skip(1);
        return word;
    }
}
