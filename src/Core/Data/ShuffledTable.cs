using System.Numerics;
using System.Runtime.InteropServices;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Data;

/// <summary>
/// A table in uniformly random order, without expanding its counts. Each comparison is sent left or right by a fair
/// coin until a part is small enough to expand and shuffle (the method of Rao and Sandelius).
/// </summary>
internal sealed class ShuffledTable : IComparisonSource
{
    private const int DefaultLeafSize = 1 << 22;

    private readonly ComparisonTable _table;
    private readonly RowExpander _expander;
    private readonly long _seed;
    private readonly int _leafSize;
    private readonly Lock _lock = new();

    // The parts from the whole table down to the one read last. Reads come mostly in order, so most of it is reused.
    private readonly List<Part> _path = [];
    private Block? _leaf;

    public ShuffledTable(ComparisonTable table, Method method, long seed, int leafSize = DefaultLeafSize)
    {
        _table = table;
        _expander = new RowExpander(table, method);
        _seed = seed;
        _leafSize = leafSize;
        Count = _expander.Size(table.Repeats);
        _path.Add(new Part(1, 0, Count, table.Repeats));
    }

    public long Count { get; }

    public Block Read(long start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + count, Count);
        lock (_lock)
        {
            var first = ReadFromOneLeaf(start, count);
            if (first.Count == count)
                return first;

            var joined = new BlockBuilder(count);
            joined.Add(first);
            while (joined.Count < count)
                joined.Add(ReadFromOneLeaf(start + joined.Count, count - joined.Count));
            return joined.Build();
        }
    }

    private static long Heads(long tosses, ref Xoshiro random)
    {
        var heads = 0L;
        for (; tosses >= 64; tosses -= 64)
            heads += BitOperations.PopCount(random.Next());
        return tosses == 0 ? heads : heads + BitOperations.PopCount(random.Next() >> (int)(64 - tosses));
    }

    private Block ReadFromOneLeaf(long start, int count)
    {
        if (count == 0)
            return Block.Empty;

        while (!_path[^1].Holds(start))
        {
            _path.RemoveAt(_path.Count - 1);
            _leaf = null;
        }

        var largestLeaf = Math.Max(_leafSize, _expander.LargestRow);
        while (_path[^1] is { Repeats: { } repeats } large && large.Count > largestLeaf)
            _path.Add(HalfHolding(start, large, repeats));

        var part = _path[^1];
        _leaf ??= Shuffle(part);
        var offset = (int)(start - part.Start);
        return _leaf.Slice(offset, Math.Min(count, _leaf.Count - offset));
    }

    private Part HalfHolding(long position, Part part, long[] repeats)
    {
        var random = Xoshiro.For(_seed, Purpose.Split, part.Number);
        var half = new long[repeats.Length];
        for (var row = 0; row < half.Length; row++)
            half[row] = Heads(repeats[row], ref random);

        var left = new Part(2 * part.Number, part.Start, _expander.Size(half), half);
        if (left.Holds(position))
            return left;

        for (var row = 0; row < half.Length; row++)
            half[row] = repeats[row] - half[row];
        return new Part(left.Number + 1, left.Start + left.Count, part.Count - left.Count, half);
    }

    private Block Shuffle(Part part)
    {
        var random = Xoshiro.For(_seed, Purpose.Shuffle, part.Number);
        if (_table is { Repeats: null, IsRanking: null, Rows.IsPairs: true })
        {
            // The same swaps as below, made on the pairs themselves.
            var members = _table.Rows.Members.ToArray();
            random.ShuffleMany(MemoryMarshal.Cast<int, long>(members.AsSpan()));
            return Block.OfPairs(members);
        }

        // Whole rows are shuffled: a ranking's later choices give away its earlier ones, so they must stay in order.
        var order = new int[part.Repeats?.Sum() ?? _table.Rows.Count];
        for (int row = 0, filled = 0; row < _table.Rows.Count; row++)
        {
            for (var left = part.Repeats?[row] ?? 1; left > 0; left--)
                order[filled++] = row;
        }

        random.Shuffle(order.AsSpan());
        return _expander.Expand(order, (int)part.Count, ref random);
    }

    private sealed record Part(long Number, long Start, long Count, long[]? Repeats)
    {
        public bool Holds(long position) => position >= Start && position < Start + Count;
    }
}
