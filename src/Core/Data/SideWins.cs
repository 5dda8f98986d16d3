namespace DistributedSampler.Core.Data;

/// <summary>The single games that each side won, with the winner first in both.</summary>
internal sealed record SideWins(WinCounts ByFirst, WinCounts BySecond)
{
    public SideCounts ToSideCounts()
    {
        var counts = new SideCountsBuilder();
        foreach (var (row, (winner, loser)) in Pair.All(ByFirst.Rows.Members).ToArray().Index())
            counts.AddGame(new Game(winner, loser, 1, ByFirst.Counts[row], GameTraits.Sided));
        foreach (var (row, (winner, loser)) in Pair.All(BySecond.Rows.Members).ToArray().Index())
            counts.AddGame(new Game(loser, winner, 0, BySecond.Counts[row], GameTraits.Sided));
        return counts.Build(ByFirst.ItemCount);
    }
}
