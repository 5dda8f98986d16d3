using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Data;

/// <summary>Turns a table's rows into the comparisons that a method may sample from.</summary>
internal sealed class RowExpander(ComparisonTable table, Method method)
{
    private readonly RankingSplit _split = method.AsListening().RankingSplit;

    /// <summary>The most comparisons that any one row gives.</summary>
    public int LargestRow { get; } = table.IsRanking is null ? 1 : Limits.SetSize;

    /// <summary>How many comparisons the rows give when each is taken so many times, or once.</summary>
    public long Size(long[]? repeats)
    {
        if (table.IsRanking is null)
            return repeats?.Sum() ?? table.Rows.Count;

        var total = 0L;
        for (var row = 0; row < table.Rows.Count; row++)
            total += (repeats?[row] ?? 1) * SizeOf(row);
        return total;
    }

    public Block Expand(ReadOnlySpan<int> rows, int size, ref Xoshiro random)
    {
        var block = new BlockBuilder(size);
        if (table is { IsRanking: null, Rows.IsPairs: true })
        {
            var pairs = table.Rows.Members;
            foreach (var row in rows)
                block.AddPair(pairs[2 * row], pairs[(2 * row) + 1]);
            return block.Build();
        }

        foreach (var row in rows)
        {
            if (table.IsRanking?[row] != true)
                block.Add(table.Rows[row]);
            else if (_split == RankingSplit.DisjointPairs)
                AddDisjointPairs(block, table.Rows[row], ref random);
            else
                AddSuccessiveChoices(block, table.Rows[row]);
        }

        return block.Build();
    }

    private int SizeOf(int row)
    {
        if (table.IsRanking?[row] != true)
            return 1;

        var length = table.Rows[row].Length;
        return _split == RankingSplit.DisjointPairs ? length / 2 : length - 1;
    }

    private static void AddSuccessiveChoices(BlockBuilder block, ReadOnlySpan<int> ranking)
    {
        for (; ranking.Length > 1; ranking = ranking[1..])
            block.Add(ranking);
    }

    /// <summary>Pairs that share an item are not independent, so a ranking gives only a random matching.</summary>
    private static void AddDisjointPairs(BlockBuilder block, ReadOnlySpan<int> ranking, ref Xoshiro random)
    {
        Span<int> places = stackalloc int[ranking.Length];
        for (var place = 0; place < places.Length; place++)
            places[place] = place;
        random.Shuffle(places);
        for (var i = 0; i + 1 < places.Length; i += 2)
        {
            var better = Math.Min(places[i], places[i + 1]);
            var worse = Math.Max(places[i], places[i + 1]);
            block.AddPair(ranking[better], ranking[worse]);
        }
    }
}
