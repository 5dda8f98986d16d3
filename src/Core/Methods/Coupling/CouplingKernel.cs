using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Coupling;

/// <summary>
/// One attempt at a time of Algorithm 2 of Fotakis, Kalavasis and Tzamos, for pairs and sets.
/// <see cref="Labels"/> is the paper's F_t, and is all there is to store when an attempt is suspended.
/// </summary>
/// <param name="weights">p, with no entry above 1: it is also the probability of accepting.</param>
/// <param name="rejectEarly">Toss the acceptance coins before the attempt rather than after it.</param>
internal sealed class CouplingKernel(Weights weights, bool rejectEarly)
{
    public const int Rejected = -1;

    /// <summary>Below this many items, attempts are too short to gain from strides.</summary>
    private const int FewestForStrides = 24;

    private readonly int[] _labels = new int[weights.Count];
    private readonly int[] _trial = new int[weights.Count];
    private readonly double[] _units = new double[128 * (1 + (weights.Count / 128))];
    private readonly int[] _holders = new int[weights.Count + 1];
    private readonly double[] _acceptance = [.. weights.Logs.Select(Math.Exp)];

    public ReadOnlySpan<int> Labels => _labels;

    public bool HasCoalesced => AreAlike(_labels);

    /// <summary>The label that all items rejected in advance share.</summary>
    private int No => _labels.Length;

    public void Begin<TCoins>(long attempt, TCoins coins)
        where TCoins : ICoins
    {
        for (var item = 0; item < _labels.Length; item++)
        {
            var stands = !rejectEarly || _acceptance[item] == 1 || coins.Accept(attempt, item, _acceptance[item]);
            _labels[item] = stands ? item : No;
        }
    }

    public void Resume(ReadOnlySpan<int> labels) => labels.CopyTo(_labels);

    /// <summary>Feeds comparisons until one label remains or the block ends, and returns how many it used.</summary>
    /// <param name="block">The comparisons.</param>
    /// <param name="from">The index of the first one to use.</param>
    /// <param name="blockStart">The position of the block in its source, which keys the coins.</param>
    /// <param name="coins">The random choices.</param>
    public int Advance<TCoins>(Block block, int from, long blockStart, TCoins coins)
        where TCoins : ICoins
    {
        if (HasCoalesced)
            return 0;

        var next = from;
        if (coins is SeededCoins seeded && block.IsPairs && !weights.NeedsLogs && _labels.Length >= FewestForStrides)
            next += Stride(Pair.All(block.Members)[from..], blockStart + from, seeded);
        return Step(block, next, blockStart, coins) - from;
    }

    /// <summary>The sample, or <see cref="Rejected"/>, of an attempt that has coalesced.</summary>
    public int End<TCoins>(long attempt, TCoins coins)
        where TCoins : ICoins
    {
        var label = _labels[0];
        var accepted = rejectEarly ? label != No : coins.Accept(attempt, label, _acceptance[label]);
        return accepted ? label : Rejected;
    }

    private static bool AreAlike(ReadOnlySpan<int> labels) => !labels.ContainsAnyExcept(labels[0]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Relabel(int[] labels, ReadOnlySpan<Pair> pairs)
    {
        foreach (var (winner, loser) in pairs)
            labels[loser] = labels[winner];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Relabel(int[] labels, ReadOnlySpan<Pair> pairs, double[] p, ReadOnlySpan<double> units)
    {
        units = units[..pairs.Length];
        for (var i = 0; i < pairs.Length; i++)
        {
            // The coin picks an index rather than a branch, which the processor could not predict.
            var (winner, loser) = pairs[i];
            var heads = Unsafe.BitCast<bool, byte>(units[i] * p[winner] < p[loser]);
            labels[loser] = labels[loser + ((winner - loser) * heads)];
        }
    }

    /// <summary>
    /// Takes comparisons by the hundred without counting labels, and returns how many it took. The stride in which the
    /// labels coalesce is left to <see cref="Step"/>, which tosses the same coins and stops at the very comparison.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Stride(ReadOnlySpan<Pair> pairs, long position, SeededCoins coins)
    {
        var length = _units.Length;
        var taken = 0;
        _labels.CopyTo(_trial, 0);
        for (; taken + length <= pairs.Length; taken += length)
        {
            var stride = pairs.Slice(taken, length);
            if (weights.IsUniform)
                Relabel(_trial, stride);
            else
                Relabel(_trial, stride, weights.Relative, coins.StepUnits(position + taken, _units));
            if (AreAlike(_trial))
                break;
            _trial.AsSpan().CopyTo(_labels);
        }

        return taken;
    }

    /// <summary>
    /// Takes comparisons one by one, with a count of each label's holders, and returns the index after the last it
    /// took.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Step<TCoins>(Block block, int from, long blockStart, TCoins coins)
        where TCoins : ICoins
    {
        var labels = _labels;
        var holders = _holders;
        Array.Clear(holders);
        foreach (var label in labels)
            holders[label]++;

        for (var i = from; i < block.Count; i++)
        {
            var set = block[i];
            for (var j = 1; j < set.Length; j++)
            {
                var (numerator, denominator) = weights.Odds(set[j], set[0]);
                var heads = weights.IsUniform || coins.Step(blockStart + i, j - 1, numerator, denominator);

                // The winner's label on heads, and otherwise the loser's own, with no branch.
                var label = labels[set[j * (1 - Unsafe.BitCast<bool, byte>(heads))]];
                holders[labels[set[j]]]--;
                labels[set[j]] = label;
                if (++holders[label] == labels.Length)
                    return i + 1;
            }
        }

        return block.Count;
    }
}
