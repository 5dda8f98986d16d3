using System.Runtime.InteropServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Models;

/// <summary>A sink that takes a ranking as its successive choices, which is the Plackett-Luce model.</summary>
internal abstract class ChoiceSplitter : IComparisonSink
{
    private readonly List<int> _set = [];

    public abstract void AddPair(int winner, int loser, double count);

    public abstract void AddChoice(ReadOnlySpan<int> winnerFirst, double count);

    public abstract void AddTie(int first, int second, double count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count)
    {
        for (var rest = bestFirst; rest.Length > 1; rest = rest[1..])
            AddChoice(rest, count);
    }

    /// <summary>
    /// Each item is chosen over all that have a later place. Where only the last place is shared, that is the exact
    /// likelihood.
    /// </summary>
    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        var firstBelow = 0;
        for (var i = 0; places[i] < places[^1]; i++)
        {
            while (places[firstBelow] <= places[i])
                firstBelow++;
            _set.Clear();
            _set.Add(bestFirst[i]);
            _set.AddRange(bestFirst[firstBelow..]);
            AddChoice(CollectionsMarshal.AsSpan(_set), count);
        }
    }

    public void Skip(long count) { }

    public void Flush() { }
}
