namespace DistributedSampler.Core.Data;

/// <summary>
/// How often each item won in each set: all that a fit needs. Rows are distinct, list their losers in ascending order
/// and are sorted, so equal content gives equal rows however it was merged.
/// </summary>
internal sealed class WinCounts
{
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
        if (!block.IsPairs || cells > Math.Min(4L * block.Count, 1 << 22))
            return Of(block, [], itemCount);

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

        var writer = new Writer(Rows.Count + other.Rows.Count);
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
    public double[] Wins()
    {
        var wins = new double[ItemCount];
        var counts = Counts;
        for (var row = 0; row < counts.Length; row++)
            wins[Rows[row][0]] += counts[row];
        return wins;
    }

    /// <summary>For each item, the comparisons that showed it and that it did not win.</summary>
    public double[] Losses() => Tally(firstPlace: 1);

    private double[] Tally(int firstPlace)
    {
        var totals = new double[ItemCount];
        var counts = Counts;
        for (var row = 0; row < counts.Length; row++)
        {
            foreach (var item in Rows[row][firstPlace..])
                totals[item] += counts[row];
        }

        return totals;
    }

    /// <summary>Takes rows in order, and adds up the equal ones.</summary>
    private sealed class Writer(int capacity)
    {
        private readonly BlockBuilder _rows = new(capacity);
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
