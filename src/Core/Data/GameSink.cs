namespace DistributedSampler.Core.Data;

internal delegate void GameHandler(in Game game);

/// <summary>
/// Has a reader give its pairs whole to a handler, and all else to a sink that knows nothing of sides.
/// </summary>
internal sealed class GameSink(GameHandler addGame, IComparisonSink rest) : IObservationSink
{
    public RowValues Values { get; } = new();

    public void AddGame(in Game game) => addGame(game);

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => rest.AddChoice(winnerFirst, count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => rest.AddRanking(bestFirst, count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        rest.AddTiedRanking(bestFirst, places, count);

    public void Skip(long count) => rest.Skip(count);

    public void Flush() => rest.Flush();
}
