using System.Runtime.InteropServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Models;

/// <summary>Gathers win counts for a fit, in memory that does not grow with the number of rows.</summary>
internal sealed class CountsBuilder(Ties ties) : IComparisonSink
{
    private readonly WinCountsBuilder _counts = new();
    private readonly List<int> _set = [];

    public WinCounts Build(int itemCount) => _counts.Build(itemCount);

    public void AddPair(int winner, int loser, double count) => _counts.AddPair(winner, loser, count);

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => _counts.Add(winnerFirst, count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => _counts.AddRanking(bestFirst, count);

    /// <summary>Each item is chosen over all that have a later place. Where only the last place is shared, that is the exact likelihood.</summary>
    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        for (int i = 0, below = 0; places[i] < places[^1]; i++)
        {
            while (places[below] <= places[i])
                below++;
            _set.Clear();
            _set.Add(bestFirst[i]);
            _set.AddRange(bestFirst[below..]);
            _counts.Add(CollectionsMarshal.AsSpan(_set), count);
        }
    }

    public void AddTie(int first, int second, double count)
    {
        if (ties == Ties.Drop)
            return;
        _counts.AddPair(first, second, count / 2);
        _counts.AddPair(second, first, count / 2);
    }

    public void Skip(long count) { }

    public void Flush() { }
}

/// <summary>What a fit makes of a tie between two items.</summary>
internal enum Ties
{
    Drop,
    Half,
}
