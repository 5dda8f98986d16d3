using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>
/// How often each item won in each set: all that a fit needs. Rows are distinct, list their losers in ascending order
/// and are sorted, so equal content gives equal rows however it was merged.
/// </summary>
internal sealed class WinCounts
{
    /// <summary>Fewer wins are sorted sooner than the quicker loops are compiled.</summary>
    private const int LeastToSortByCounting = 1 << 16;

    private WinCounts(Block rows, ReadOnlyMemory<double> counts, int itemCount)
    {
        Rows = rows;
        CountsMemory = counts;
        ItemCount = itemCount;
        foreach (var count in counts.Span)
            Total += count;
    }

    public static WinCounts Empty { get; } = new(Block.Empty, default, 0);

    public int ItemCount { get; }

    public double Total { get; }

    /// <summary>Each distinct result, winner first.</summary>
    public Block Rows { get; }

    /// <summary>How often each row happened. All are positive, and fitting allows fractions.</summary>
    public ReadOnlySpan<double> Counts => CountsMemory.Span;

    public ReadOnlyMemory<double> CountsMemory { get; }

    public static WinCounts Of(Block block, int itemCount)
    {
        var cells = (long)itemCount * itemCount;
        if (!block.IsPairs || (block.Count < LeastToSortByCounting && cells > 4L * block.Count))
            return Of(block, [], itemCount);
        if (cells > Math.Min(4L * block.Count, 1 << 22))
            return Empty.With([block], itemCount);

        var table = new int[itemCount * itemCount];
        var pairs = block.Members;
        for (var i = 0; i + 1 < pairs.Length; i += 2)
            table[(pairs[i] * itemCount) + pairs[i + 1]]++;
        return OfTable(Array.ConvertAll(table, count => (double)count), itemCount, itemCount);
    }

    /// <summary>Rows may repeat and come in any order. With no <paramref name="counts"/>, each happened once.</summary>
    public static WinCounts Of(Block rows, ReadOnlySpan<double> counts, int itemCount)
    {
        rows = RowOrder.WithSortedLosers(rows);
        var writer = new Writer(rows.Count);
        foreach (var row in RowOrder.Of(rows, itemCount))
            writer.Add(rows[row], counts.IsEmpty ? 1 : counts[row]);
        return writer.Build(itemCount);
    }

    /// <summary>A ranking counts as its successive choices.</summary>
    public static WinCounts Of(ComparisonTable table)
    {
        if (table is { Repeats: null, IsRanking: null })
            return Of(table.Rows, table.ItemCount);

        var counts = new WinCountsBuilder();
        for (var row = 0; row < table.Rows.Count; row++)
        {
            var repeats = table.Repeats?[row] ?? 1;
            if (table.IsRanking?[row] == true)
                counts.AddRanking(table.Rows[row], repeats);
            else
                counts.Add(table.Rows[row], repeats);
        }

        return counts.Build(table.ItemCount);
    }

    /// <summary>From a square table whose cell [winner × <paramref name="width"/> + loser] counts wins.</summary>
    public static WinCounts OfTable(ReadOnlySpan<double> table, int width, int itemCount)
    {
        var writer = new Writer(table.Length - table.Count(0.0));
        for (var cell = 0; cell < table.Length; cell++)
        {
            if (table[cell] > 0)
                writer.Add([cell / width, cell % width], table[cell]);
        }

        return writer.Build(itemCount);
    }

    public WinCounts Merge(WinCounts other)
    {
        var itemCount = Math.Max(ItemCount, other.ItemCount);
        if (Rows.Count == 0)
            return new WinCounts(other.Rows, other.CountsMemory, itemCount);
        if (other.Rows.Count == 0)
            return new WinCounts(Rows, CountsMemory, itemCount);

        var writer = new Writer(Rows.Count + other.Rows.Count, Rows.Members.Length + other.Rows.Members.Length);
        var mine = Counts;
        var theirs = other.Counts;
        for (int i = 0, j = 0; i < mine.Length || j < theirs.Length; )
        {
            if (j == theirs.Length || (i < mine.Length && RowOrder.Compare(Rows[i], other.Rows[j]) <= 0))
                writer.Add(Rows[i], mine[i++]);
            else
                writer.Add(other.Rows[j], theirs[j++]);
        }

        return writer.Build(itemCount);
    }

    /// <summary>These counts and some pages of single wins. Every id must be below <paramref name="itemCount"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WinCounts With(Block[] pairs, int itemCount)
    {
        if (!Rows.IsPairs)
            return Merge(Empty.With(pairs, itemCount));

        var added = 0;
        foreach (var page in pairs)
            added += page.Count;
        var own = Pair.All(Rows.Members);
        var ownCounts = Counts;
        var members = GC.AllocateUninitializedArray<int>(2 * (own.Length + added));
        var counts = GC.AllocateUninitializedArray<double>(own.Length + added);

        // The sorted losers wait at the end of the members, where the merged rows never catch up with them.
        var losers = members.AsSpan(members.Length - added);
        var starts = SortedPairs.Sort(pairs, itemCount, members.AsSpan(0, added), losers);
        var rows = 0;
        for (int winner = 0, i = 0; winner < itemCount; winner++)
        {
            var beaten = losers[starts[winner]..starts[winner + 1]];
            for (var j = 0; j < beaten.Length || (i < own.Length && own[i].Winner == winner); rows++)
            {
                var ownLoser = i < own.Length && own[i].Winner == winner ? own[i].Loser : int.MaxValue;
                var loser = j < beaten.Length ? Math.Min(ownLoser, beaten[j]) : ownLoser;
                var count = ownLoser == loser ? ownCounts[i++] : 0;
                for (; j < beaten.Length && beaten[j] == loser; j++)
                    count++;
                members[2 * rows] = winner;
                members[(2 * rows) + 1] = loser;
                counts[rows] = count;
            }
        }

        return new WinCounts(Block.OfPairs(members.AsMemory(0, 2 * rows)), counts.AsMemory(0, rows), itemCount);
    }

    /// <summary>The same rows with other counts, less those whose count is 0.</summary>
    public WinCounts WithCounts(ReadOnlySpan<double> counts)
    {
        var writer = new Writer(counts.Length - counts.Count(0.0));
        for (var row = 0; row < counts.Length; row++)
            writer.Add(Rows[row], counts[row]);
        return writer.Build(ItemCount);
    }

    /// <summary>
    /// The wins among some items. A row goes if its winner or all its losers do; the model holds for what is left.
    /// </summary>
    /// <param name="map">For each id, its new id or −1.</param>
    /// <param name="itemCount">The number of new ids.</param>
    public WinCounts Restrict(ReadOnlySpan<int> map, int itemCount)
    {
        var rows = new BlockBuilder(Rows.Count);
        var counts = new double[Rows.Count];
        var kept = new int[Rows.IsPairs ? 2 : ItemCount];
        for (var row = 0; row < Rows.Count; row++)
        {
            var size = 0;
            foreach (var item in Rows[row])
            {
                if (item < map.Length && map[item] >= 0)
                    kept[size++] = map[item];
                else if (size == 0)
                    break;
            }

            if (size < 2)
                continue;
            counts[rows.Count] = Counts[row];
            rows.Add(kept.AsSpan(0, size));
        }

        return Of(rows.Build(), counts, itemCount);
    }

    /// <summary>Each win over a set as wins over its losers. Two items' wins still stand as their strengths.</summary>
    /// <param name="oneLoser">Share each win among its losers, rather than count it in full against each.</param>
    public WinCounts ToPairs(bool oneLoser = false)
    {
        if (Rows.IsPairs)
            return this;

        var pairs = new WinCountsBuilder();
        for (var row = 0; row < Rows.Count; row++)
        {
            var set = Rows[row];
            foreach (var loser in set[1..])
                pairs.AddPair(set[0], loser, Counts[row] / (oneLoser ? set.Length - 1 : 1));
        }

        return pairs.Build(ItemCount);
    }

    /// <summary>For each item, the comparisons that showed it.</summary>
    public double[] Appearances() => Tally(firstPlace: 0);

    /// <summary>For each item, the comparisons that it won.</summary>
    public double[] Wins() => Tally(firstPlace: 0, endPlace: 1);

    /// <summary>For each item, the comparisons that showed it and that it did not win.</summary>
    public double[] Losses() => Tally(firstPlace: 1);

    private double[] Tally(int firstPlace, int endPlace = int.MaxValue)
    {
        var totals = new double[ItemCount];
        var counts = Counts;
        var members = Rows.Members;
        for (int row = 0, start = 0; row < counts.Length; row++)
        {
            var size = Rows.SizeOf(row);
            foreach (var item in members[(start + firstPlace)..(start + Math.Min(size, endPlace))])
                totals[item] += counts[row];
            start += size;
        }

        return totals;
    }

    /// <summary>Takes rows in order, and adds up the equal ones.</summary>
    private sealed class Writer(int capacity, int mentions = 0)
    {
        private readonly BlockBuilder _rows = new(capacity, mentions);
        private readonly double[] _counts = new double[capacity];

        public void Add(ReadOnlySpan<int> row, double count)
        {
            if (count == 0)
                return;
            if (!_rows.EndsWith(row))
            {
                if (row.Length == 2)
                    _rows.AddPair(row[0], row[1]);
                else
                    _rows.Add(row);
            }

            _counts[_rows.Count - 1] += count;
        }

        public WinCounts Build(int itemCount) => new(_rows.Build(), _counts.AsMemory(0, _rows.Count), itemCount);
    }
}
