namespace DistributedSampler.Core.Data;

/// <summary>Passes all on to another sink, and counts on the way the single games that each side won.</summary>
internal sealed class WinsBySide(IComparisonSink sink) : IObservationSink, IWinsSink
{
    /// <summary>By the first side's share: the second's wins, and then the first's.</summary>
    private readonly WinCountsBuilder[] _wins = [new(), new()];
    private bool _sawSides;

    public RowValues Values { get; } = new();

    /// <summary>A dataset that was built from the same rows, with the wins among its items.</summary>
    public Dataset AddTo(Dataset dataset, ItemNames names)
    {
        if (!_sawSides)
            return dataset;
        var idOf = dataset.Items.Index().ToDictionary(item => item.Item, item => item.Index);
        int[] newIds = [.. names.All.Select(name => idOf.GetValueOrDefault(name, -1))];
        WinCounts Kept(WinCountsBuilder wins) => wins.Build(newIds.Length).Restrict(newIds, idOf.Count);
        return dataset with { Sides = new SideWins(Kept(_wins[1]), Kept(_wins[0])) };
    }

    public void AddGame(in Game game)
    {
        game.AddTo(sink);
        if (!game.FirstHasAdvantage || (game.Traits & GameTraits.Totalled) != 0)
            return;
        _sawSides = true;
        if (game.IsDecided)
            _wins[(int)game.Share].AddPair(game.Winner, game.Loser, game.Count);
    }

    public void AddWins(ReadOnlySpan<Pair> wins)
    {
        if (sink is IWinsSink many)
        {
            many.AddWins(wins);
            return;
        }

        foreach (var (winner, loser) in wins)
            sink.AddPair(winner, loser, 1);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => sink.AddChoice(winnerFirst, count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => sink.AddRanking(bestFirst, count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        sink.AddTiedRanking(bestFirst, places, count);

    public void Skip(long count) => sink.Skip(count);

    public void Flush() => sink.Flush();
}
