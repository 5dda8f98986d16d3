namespace DistributedSampler.Core.Data;

/// <summary>Counts a stream of comparisons into <see cref="SideCounts"/>.</summary>
internal sealed class SideCountsBuilder : IObservationSink
{
    private readonly WinCountsBuilder[] _tables = [new(), new(), new(), new(), new()];
    private double _sets;

    public RowValues Values { get; } = new();

    /// <summary>All that was added so far. Every id must be below <paramref name="itemCount"/>.</summary>
    public SideCounts Build(int itemCount) => new(Array.ConvertAll(_tables, table => table.Build(itemCount)), _sets);

    public void AddGame(in Game game)
    {
        var (first, second, share, count, _) = game;
        var hasAdvantage = game.FirstHasAdvantage;
        if (share == Game.Tie)
        {
            Add(hasAdvantage ? SideResult.Tie : SideResult.NeutralTie, first, second, count);
            return;
        }

        if (share > 0)
            Add(hasAdvantage ? SideResult.FirstWon : SideResult.NeutralWin, first, second, share * count);
        if (share < 1 && hasAdvantage)
            Add(SideResult.SecondWon, first, second, (1 - share) * count);
        else if (share < 1)
            Add(SideResult.NeutralWin, second, first, (1 - share) * count);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count)
    {
        if (winnerFirst.Length == 2)
            Add(SideResult.NeutralWin, winnerFirst[0], winnerFirst[1], count);
        else
            _sets += count;
    }

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => AddChoice(bestFirst, count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        if (bestFirst.Length == 2 && places[0] == places[1])
            Add(SideResult.NeutralTie, bestFirst[0], bestFirst[1], count);
        else
            AddChoice(bestFirst, count);
    }

    /// <summary>Adds counts that were made under other ids.</summary>
    public void Add(SideCounts counts, int[] newIds)
    {
        _sets += counts.Sets;
        foreach (var (result, table) in counts.Tables.Index())
        {
            var pairs = Pair.All(table.Rows.Members);
            for (var row = 0; row < pairs.Length; row++)
                _tables[result].AddPair(newIds[pairs[row].Winner], newIds[pairs[row].Loser], table.Counts[row]);
        }
    }

    public void Skip(long count) { }

    public void Flush() { }

    private void Add(SideResult result, int first, int second, double count) =>
        _tables[(int)result].AddPair(first, second, count);
}
