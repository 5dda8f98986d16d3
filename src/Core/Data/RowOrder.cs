using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>The lexicographic order of a block's rows.</summary>
internal static class RowOrder
{
    private const int RadixBits = 12;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Compare(ReadOnlySpan<int> first, ReadOnlySpan<int> second) =>
        first[0] != second[0] ? first[0] - second[0]
        : first[1] != second[1] ? first[1] - second[1]
        : first.SequenceCompareTo(second);

    public static Block WithSortedLosers(Block rows)
    {
        if (rows.IsPairs)
            return rows;

        var (members, offsets) = (rows.Members.ToArray(), new int[rows.Count + 1]);
        for (var row = 0; row < rows.Count; row++)
        {
            offsets[row + 1] = offsets[row] + rows[row].Length;
            members.AsSpan((offsets[row] + 1)..offsets[row + 1]).Sort();
        }

        return Block.OfSets(members, offsets);
    }

    /// <summary>
    /// The indexes of the rows in order. They are sorted by as many leading members as fit in a word, then by the rest.
    /// If it is stable, equal pairs keep their order.
    /// </summary>
    public static int[] Of(Block rows, int itemCount, bool isStable = false)
    {
        var bits = BitOperations.Log2((uint)itemCount) + 1;
        var longest = 2;
        for (var row = 0; row < rows.Count && !rows.IsPairs; row++)
            longest = Math.Max(longest, rows[row].Length);

        var packed = Math.Min(longest, 64 / bits);
        var (keys, order) = (new ulong[rows.Count], new int[rows.Count]);
        for (var row = 0; row < order.Length; row++)
        {
            var members = rows[row];
            for (var place = 0; place < packed; place++)
                keys[row] = (keys[row] << bits) | (place < members.Length ? (uint)members[place] + 1 : 0);
            order[row] = row;
        }

        if (order.Length < 1 << RadixBits && !isStable)
            Array.Sort(keys, order);
        else
            (keys, order) = RadixSort(keys, order, packed * bits);

        Comparison<int> byMembers = (first, second) => Compare(rows[first], rows[second]);
        for (int start = 0, end = 1; packed < longest && start < order.Length; start = end++)
        {
            while (end < order.Length && keys[end] == keys[start])
                end++;
            order.AsSpan(start..end).Sort(byMembers);
        }

        return order;
    }

    private static (ulong[] Keys, int[] Order) RadixSort(ulong[] keys, int[] order, int bits)
    {
        const int Mask = (1 << RadixBits) - 1;
        var (nextKeys, nextOrder) = (new ulong[keys.Length], new int[keys.Length]);
        for (var shift = 0; shift < bits; shift += RadixBits)
        {
            var starts = new int[Mask + 2];
            foreach (var key in keys)
                starts[((key >> shift) & Mask) + 1]++;
            for (var digit = 0; digit <= Mask; digit++)
                starts[digit + 1] += starts[digit];
            for (var i = 0; i < keys.Length; i++)
            {
                var place = starts[(keys[i] >> shift) & Mask]++;
                (nextKeys[place], nextOrder[place]) = (keys[i], order[i]);
            }

            (keys, order, nextKeys, nextOrder) = (nextKeys, nextOrder, keys, order);
        }

        return (keys, order);
    }
}
