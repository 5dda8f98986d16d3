namespace DistributedSampler.Core.Data;

/// <summary>Passes all on to another sink, and counts on the way the single games that each side won.</summary>
internal sealed class WinsBySide(IComparisonSink sink) : IObservationSink
{
    private readonly WinCountsBuilder _byFirst = new();
    private readonly WinCountsBuilder _bySecond = new();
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
        return dataset with { Sides = new SideWins(Kept(_byFirst), Kept(_bySecond)) };
    }

    public void AddGame(in Game game)
    {
        game.AddTo(sink);
        if (!game.FirstHasAdvantage || (game.Traits & GameTraits.Totalled) != 0)
            return;
        _sawSides = true;
        if (game.Share == 1)
            _byFirst.AddPair(game.First, game.Second, game.Count);
        else if (game.Share == 0)
            _bySecond.AddPair(game.Second, game.First, game.Count);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => sink.AddChoice(winnerFirst, count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => sink.AddRanking(bestFirst, count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        sink.AddTiedRanking(bestFirst, places, count);

    public void Skip(long count) => sink.Skip(count);

    public void Flush() => sink.Flush();
}
