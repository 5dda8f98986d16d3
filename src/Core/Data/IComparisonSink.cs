namespace DistributedSampler.Core.Data;

/// <summary>
/// Receives what a reader finds, in the input's order. Ids come from the reader's item names; spans last only for the
/// call.
/// </summary>
internal interface IComparisonSink
{
    void AddPair(int winner, int loser, double count);

    void AddChoice(ReadOnlySpan<int> winnerFirst, double count);

    void AddRanking(ReadOnlySpan<int> bestFirst, double count);

    /// <summary>
    /// A ranking in which some neighbours share a place. Unless a sink knows better, only its first choice is used:
    /// the sets of the later choices depend on who came first, and ties keep it from being split into random pairs.
    /// </summary>
    void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        if (places[0] == places[1])
            Skip((long)count);
        else
            AddChoice(bestFirst, count);
    }

    void AddTie(int first, int second, double count);

    /// <summary>Rows that hold no usable comparison, such as unplayed fixtures.</summary>
    void Skip(long count);

    /// <summary>
    /// Called before the reader may wait for more input, so that a live stream can pass on what it has.
    /// </summary>
    void Flush();
}
