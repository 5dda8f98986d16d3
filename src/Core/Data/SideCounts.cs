namespace DistributedSampler.Core.Data;

/// <summary>
/// How often each pair of items won, tied and lost, apart for each side: all that ties and an advantage need. Like
/// <see cref="WinCounts"/>, it grows with the distinct pairs and not with the rows.
/// </summary>
/// <param name="Tables">For each <see cref="SideResult"/> in its order, the counts of (first, second).</param>
/// <param name="Sets">How many choices and rankings among more than two items there were. They are in no table.</param>
internal sealed record SideCounts(WinCounts[] Tables, double Sets)
{
    public const int TableCount = (int)SideResult.NeutralTie + 1;

    public static SideCounts Empty { get; } = new([.. Enumerable.Repeat(WinCounts.Empty, TableCount)], 0);

    public WinCounts this[SideResult result] => Tables[(int)result];

    public SideCounts With(SideResult result, WinCounts table)
    {
        WinCounts[] tables = [.. Tables];
        tables[(int)result] = table;
        return this with { Tables = tables };
    }

    /// <summary>Takes for neutral those of all the wins that are in no table of an advantage.</summary>
    /// <param name="wins">Every decided comparison behind these counts, under the same ids.</param>
    public SideCounts WithNeutralWinsOf(WinCounts wins)
    {
        if (!wins.Rows.IsPairs)
            return this with { Sets = Math.Max(1, Sets) };

        // Both are sorted alike, and the wins with sides are among all the wins.
        var sided = this[SideResult.FirstWon].Merge(Reversed(this[SideResult.SecondWon]));
        var rest = wins.Counts.ToArray();
        var next = 0;
        for (var row = 0; row < rest.Length && next < sided.Rows.Count; row++)
        {
            if (wins.Rows[row].SequenceEqual(sided.Rows[next]))
                rest[row] -= sided.Counts[next++];
        }

        if (next < sided.Rows.Count || rest.Any(count => count < 0))
            throw new InvalidOperationException("The counts by side hold wins that the run does not.");
        return With(SideResult.NeutralWin, WinCounts.Of(wins.Rows, rest, wins.ItemCount));
    }

    /// <summary>The ties, each as half a win for both items.</summary>
    public WinCounts HalvedTies()
    {
        var ties = this[SideResult.Tie].Merge(this[SideResult.NeutralTie]);
        var both = ties.Merge(Reversed(ties));
        return WinCounts.Of(both.Rows, Array.ConvertAll(both.Counts.ToArray(), count => count / 2), both.ItemCount);
    }

    /// <summary>The games among some items.</summary>
    /// <param name="newIds">For each id, its new id or −1.</param>
    /// <param name="itemCount">The number of new ids.</param>
    public SideCounts Restrict(int[] newIds, int itemCount) =>
        new(Array.ConvertAll(Tables, table => table.Restrict(newIds, itemCount)), Sets);

    /// <summary>A row for each distinct game, with its count.</summary>
    public Observations ToObservations()
    {
        var rows = 0;
        foreach (var table in Tables)
            rows += table.Rows.Count;

        var members = new int[2 * rows];
        var counts = new double[rows];
        var shares = new double[rows];
        var traits = new GameTraits[rows];
        var start = 0;
        for (var result = SideResult.FirstWon; result <= SideResult.NeutralTie; result++)
        {
            var table = this[result];
            var end = start + table.Rows.Count;
            table.Rows.Members.CopyTo(members.AsSpan(2 * start));
            table.Counts.CopyTo(counts.AsSpan(start));
            for (; start < end; start++)
            {
                shares[start] = ShareOf(result);
                traits[start] = result < SideResult.NeutralWin ? GameTraits.Sided : GameTraits.None;
            }
        }

        return new Observations
        {
            Count = rows,
            Members = members,
            Counts = counts,
            Shares = shares,
            Traits = traits,
        };
    }

    private static WinCounts Reversed(WinCounts pairs)
    {
        var rows = new BlockBuilder(pairs.Rows.Count);
        foreach (var (first, second) in Pair.All(pairs.Rows.Members))
            rows.AddPair(second, first);
        return WinCounts.Of(rows.Build(), pairs.Counts, pairs.ItemCount);
    }

    private static double ShareOf(SideResult result) =>
        result switch
        {
            SideResult.FirstWon or SideResult.NeutralWin => 1,
            SideResult.SecondWon => 0,
            _ => Game.Tie,
        };
}

/// <summary>How a game ended. The numbers are stored, so they never change.</summary>
internal enum SideResult
{
    /// <summary>In this and the next two, the first side had the advantage.</summary>
    FirstWon = 0,
    SecondWon = 1,
    Tie = 2,

    /// <summary>On neutral ground or with no sides, and with the winner first.</summary>
    NeutralWin = 3,
    NeutralTie = 4,
}
