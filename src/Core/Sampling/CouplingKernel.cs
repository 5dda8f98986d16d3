using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Sampling;

/// <summary>
/// One attempt at a time of Algorithm 2 of Fotakis, Kalavasis and Tzamos, for pairs and sets.
/// <see cref="Labels"/> is the paper's F_t, and is all there is to store when an attempt is suspended.
/// </summary>
/// <param name="weights">p, with no entry above 1: it is also the probability of accepting.</param>
/// <param name="rejectEarly">Toss the acceptance coins before the attempt rather than after it.</param>
internal sealed class CouplingKernel(Weights weights, bool rejectEarly)
{
    public const int Rejected = -1;

    private readonly int[] _labels = new int[weights.Count];
    private readonly int[] _holders = new int[weights.Count + 1];
    private readonly double[] _acceptance = [.. weights.Logs.Select(Math.Exp)];

    public ReadOnlySpan<int> Labels => _labels;

    public bool HasCoalesced => _holders[_labels[0]] == _labels.Length;

    /// <summary>The label that all items rejected in advance share.</summary>
    private int No => _labels.Length;

    public void Begin<TCoins>(long attempt, TCoins coins)
        where TCoins : ICoins
    {
        Array.Clear(_holders);
        for (var item = 0; item < _labels.Length; item++)
        {
            _labels[item] = !rejectEarly || coins.Accept(attempt, item, _acceptance[item]) ? item : No;
            _holders[_labels[item]]++;
        }
    }

    public void Resume(ReadOnlySpan<int> labels)
    {
        labels.CopyTo(_labels);
        Array.Clear(_holders);
        foreach (var label in _labels)
            _holders[label]++;
    }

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
        if (!block.IsPairs)
            return AdvanceSets(block, from, blockStart, coins);
        var pairs = block.Members[(2 * from)..];
        return weights.IsUniform ? AdvanceUniformPairs(pairs) : AdvancePairs(pairs, blockStart + from, coins);
    }

    /// <summary>The sample, or <see cref="Rejected"/>, of an attempt that has coalesced.</summary>
    public int End<TCoins>(long attempt, TCoins coins)
        where TCoins : ICoins
    {
        var label = _labels[0];
        var accepted = rejectEarly ? label != No : coins.Accept(attempt, label, _acceptance[label]);
        return accepted ? label : Rejected;
    }

    /// <summary>Gives an item a label, and tells whether every item now holds it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Relabel(int[] labels, int[] holders, int item, int label)
    {
        holders[labels[item]]--;
        labels[item] = label;
        return ++holders[label] == labels.Length;
    }

    private int AdvanceUniformPairs(ReadOnlySpan<int> pairs)
    {
        var (labels, holders) = (_labels, _holders);
        for (var i = 0; i + 1 < pairs.Length; i += 2)
        {
            if (Relabel(labels, holders, pairs[i + 1], labels[pairs[i]]))
                return (i / 2) + 1;
        }

        return pairs.Length / 2;
    }

    private int AdvancePairs<TCoins>(ReadOnlySpan<int> pairs, long position, TCoins coins)
        where TCoins : ICoins
    {
        var (labels, holders) = (_labels, _holders);
        for (var i = 0; i + 1 < pairs.Length; i += 2)
        {
            var (winner, loser) = (pairs[i], pairs[i + 1]);
            var (numerator, denominator) = weights.Odds(loser, winner);

            // The coin picks an index rather than a branch, which the processor could not predict.
            var giver = i + (coins.Step(position++, 0, numerator, denominator) ? 0 : 1);
            if (Relabel(labels, holders, loser, labels[pairs[giver]]))
                return (i / 2) + 1;
        }

        return pairs.Length / 2;
    }

    private int AdvanceSets<TCoins>(Block block, int from, long blockStart, TCoins coins)
        where TCoins : ICoins
    {
        for (var i = from; i < block.Count; i++)
        {
            var set = block[i];
            for (var j = 1; j < set.Length; j++)
            {
                var (numerator, denominator) = weights.Odds(set[j], set[0]);
                if (coins.Step(blockStart + i, j - 1, numerator, denominator) && Relabel(_labels, _holders, set[j], _labels[set[0]]))
                    return i + 1 - from;
            }
        }

        return block.Count - from;
    }
}
