namespace DistributedSampler.Core.Data;

/// <summary>Passes all on to another sink, and counts on the way the single games that each side won.</summary>
internal sealed class WinsBySide(IComparisonSink sink) : IObservationSink
{
    public RowValues Values { get; } = new();

    public WinCountsBuilder ByFirst { get; } = new();

    public WinCountsBuilder BySecond { get; } = new();

    public void AddGame(in Game game)
    {
        game.AddTo(sink);
        if (!game.FirstHasAdvantage || (game.Traits & GameTraits.Totalled) != 0)
            return;
        if (game.Share == 1)
            ByFirst.AddPair(game.First, game.Second, game.Count);
        else if (game.Share == 0)
            BySecond.AddPair(game.Second, game.First, game.Count);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => sink.AddChoice(winnerFirst, count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => sink.AddRanking(bestFirst, count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        sink.AddTiedRanking(bestFirst, places, count);

    public void Skip(long count) => sink.Skip(count);

    public void Flush() => sink.Flush();
}
