using DistributedSampler.Node.Application.Charts;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>Who leads a leaderboard, and how surely. Only the largest linked group can be compared.</summary>
/// <param name="Leaders">The strongest item, and any that are level with it.</param>
/// <param name="Next">The one after them.</param>
/// <param name="Rivals">The others that no item is clearly stronger than.</param>
/// <param name="Unsettled">Those that only the prior places above the leaders.</param>
internal sealed record Lead(ChartRow[] Leaders, ChartRow? Next, ChartRow[] Rivals, ChartRow[] Unsettled)
{
    public bool IsClear { get; private init; }

    /// <param name="rows">A whole leaderboard, with at least one comparison.</param>
    public static Lead Of(ChartRow[] rows)
    {
        var linked = Array.FindAll(rows, row => row.Group == 1);

        // One lucky win can put a newcomer on top. An unbeaten item leads once it has been tried as often as is usual.
        var usual = linked.Select(row => row.Comparisons).Order().ElementAt((linked.Length - 1) / 2);
        var first = Array.Find(linked, row => row.Marks.Count == 0 || row.Comparisons >= usual)!;
        var unsettled = Array.FindAll(linked, row => row.Rank < first.Rank);
        var leaders = Array.FindAll(linked, row => row.Rank == first.Rank);
        var behind = Array.FindAll(linked, row => row.Rank > first.Rank);
        var rivals = Array.FindAll(behind, row => row.BestRank == 1 && row.Marks.Count == 0);
        return new Lead(leaders, behind.FirstOrDefault(), rivals, unsettled)
        {
            IsClear = first.WorstRank == 1 + rows.Length - linked.Length,
        };
    }
}
