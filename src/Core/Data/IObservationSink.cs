namespace DistributedSampler.Core.Data;

/// <summary>
/// A sink that wants more than winners and losers. A reader gives it every comparison of two items through
/// <see cref="AddGame"/>, and larger sets as it would any sink.
/// </summary>
internal interface IObservationSink : IComparisonSink
{
    /// <summary>The reader fills these in before it adds a row's comparisons.</summary>
    RowValues Values { get; }

    void AddGame(in Game game);

    void IComparisonSink.AddPair(int winner, int loser, double count) =>
        AddGame(new Game(winner, loser, 1, count, GameTraits.None));

    void IComparisonSink.AddTie(int first, int second, double count) =>
        AddGame(new Game(first, second, Game.Tie, count, GameTraits.None));
}
