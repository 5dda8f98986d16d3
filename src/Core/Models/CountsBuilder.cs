using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Models;

/// <summary>Gathers win counts for a fit, in memory that does not grow with the number of rows.</summary>
/// <param name="ties">Unless they are dropped, a tie counts as half a win for each side.</param>
internal sealed class CountsBuilder(Ties ties) : ChoiceSplitter, IWinsSink
{
    private readonly WinCountsBuilder _counts = new();

    public WinCounts Build(int itemCount) => _counts.Build(itemCount);

    public override void AddPair(int winner, int loser, double count) => _counts.AddPair(winner, loser, count);

    public void AddWins(ReadOnlySpan<Pair> wins) => _counts.AddWins(wins);

    public override void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => _counts.Add(winnerFirst, count);

    public override void AddTie(int first, int second, double count)
    {
        if (ties == Ties.Drop)
            return;
        _counts.AddPair(first, second, count / 2);
        _counts.AddPair(second, first, count / 2);
    }
}
