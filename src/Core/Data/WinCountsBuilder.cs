using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>Counts a stream of comparisons, in memory that grows only with the distinct rows.</summary>
internal sealed class WinCountsBuilder
{
    /// <summary>Pairs of ids below this are counted in a square table, of 8 MB at most.</summary>
    private const int WidestTable = 1_024;

    private const int SmallestBatch = 1 << 16;

    /// <summary>A single win takes half the room of a distinct row, so many may wait to be merged.</summary>
    private const int WaitingForEachRow = 16;

    private const int MostWaiting = 1 << 24;

    private PairList _singles = new();
    private int _mostSingles = SmallestBatch;
    private double[] _table = [];
    private int _width;
    private WinCounts _merged = WinCounts.Empty;
    private BlockBuilder _batch = new();
    private double[] _batchCounts = [];
    private int _itemCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPair(int winner, int loser, double count = 1)
    {
        if ((winner | loser) < _width)
            _table[(winner * _width) + loser] += count;
        else
            AddPairOutsideTable(winner, loser, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWins(ReadOnlySpan<Pair> wins)
    {
        foreach (var (winner, loser) in wins)
        {
            if ((winner | loser) >= WidestTable)
                AddSingle(winner, loser);
            else
                AddPair(winner, loser);
        }
    }

    public void Add(ReadOnlySpan<int> winnerFirst, double count = 1)
    {
        if (winnerFirst.Length == 2)
        {
            AddPair(winnerFirst[0], winnerFirst[1], count);
            return;
        }

        foreach (var item in winnerFirst)
            _itemCount = Math.Max(_itemCount, item + 1);
        MakeRoom(count);
        _batch.Add(winnerFirst);
    }

    /// <summary>A ranking counts as its successive choices, which is the Plackett-Luce model.</summary>
    public void AddRanking(ReadOnlySpan<int> bestFirst, double count = 1)
    {
        for (; bestFirst.Length > 1; bestFirst = bestFirst[1..])
            Add(bestFirst, count);
    }

    /// <summary>All that was added so far. Every id must be below <paramref name="itemCount"/>.</summary>
    public WinCounts Build(int itemCount)
    {
        MergeBatch();
        _batchCounts = [];
        var counts = _merged.Merge(WinCounts.OfTable(_table, _width, itemCount));
        return _singles.Count == 0 ? counts : counts.With(_singles.Pages, counts.ItemCount);
    }

    private void AddPairOutsideTable(int winner, int loser, double count)
    {
        var needed = Math.Max(winner, loser) + 1;
        if (needed > WidestTable)
        {
            AddRarePair(winner, loser, count);
            return;
        }

        var width = (int)BitOperations.RoundUpToPowerOf2((uint)needed);
        var table = new double[width * width];
        for (var row = 0; row < _width; row++)
            _table.AsSpan(row * _width, _width).CopyTo(table.AsSpan(row * width));
        _table = table;
        _width = width;
        _table[(winner * width) + loser] += count;
    }

    private void AddRarePair(int winner, int loser, double count)
    {
        if (count == 1)
        {
            AddSingle(winner, loser);
            return;
        }

        _itemCount = Math.Max(_itemCount, Math.Max(winner, loser) + 1);
        MakeRoom(count);
        _batch.AddPair(winner, loser);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSingle(int winner, int loser)
    {
        if (winner >= _itemCount || loser >= _itemCount)
            _itemCount = Math.Max(winner, loser) + 1;
        _singles.Add(winner, loser);
        if (_singles.Count == _mostSingles)
            MergeSingles();
    }

    private void MergeSingles()
    {
        _merged = _merged.With(_singles.Pages, _itemCount);
        _singles = new PairList();
        var rows = _merged.Rows.Count;
        var waiting = (int)Math.Clamp((long)WaitingForEachRow * rows, SmallestBatch, MostWaiting);
        _mostSingles = Math.Max(rows, waiting);
    }

    private void MakeRoom(double count)
    {
        if (_batch.Count == _batchCounts.Length)
        {
            // Batches grow with the distinct rows, so that merging costs a constant for each comparison.
            MergeBatch();
            _batchCounts = new double[Math.Max(SmallestBatch, _merged.Rows.Count)];
            _batch = new BlockBuilder(_batchCounts.Length);
        }

        _batchCounts[_batch.Count] = count;
    }

    private void MergeBatch()
    {
        if (_batch.Count > 0)
            _merged = _merged.Merge(WinCounts.Of(_batch.Build(), _batchCounts, _itemCount));
        _batch = new BlockBuilder();
    }
}
