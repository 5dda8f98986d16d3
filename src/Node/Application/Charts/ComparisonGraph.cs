using DistributedSampler.Core.Data;

namespace DistributedSampler.Node.Application.Charts;

internal sealed record GraphNode(string Item, double Probability);

/// <param name="From">An index into the nodes.</param>
/// <param name="To">Another.</param>
/// <param name="Comparisons">Those in which one of the two beat the other.</param>
internal sealed record GraphEdge(int From, int To, double Comparisons);

/// <summary>Who was compared with whom, cut down to what can be drawn. No cut splits a linked group.</summary>
/// <param name="Links">Compared pairs among the nodes, drawn or not.</param>
/// <param name="Nodes">All the items, or the bottlenecks and those nearest to them.</param>
/// <param name="Edges">All the links, or the most compared ones.</param>
internal sealed record ComparisonGraph(int Links, GraphNode[] Nodes, GraphEdge[] Edges)
{
    private const int MostForWhole = 400;
    private const int NodesInPart = 120;
    private const int MostForAllEdges = 300;
    private const int OpponentsDrawn = 3;

    /// <param name="counts">The comparisons.</param>
    /// <param name="items">By id.</param>
    /// <param name="bottlenecks">Their ids.</param>
    public static ComparisonGraph Of(WinCounts counts, GraphNode[] items, int[] bottlenecks)
    {
        var kept = items.Length <= MostForWhole ? [.. Enumerable.Range(0, items.Length)] : Nearest(counts, bottlenecks);
        var links = LinksAmong(counts, kept, items.Length);
        return new ComparisonGraph(
            links.Length,
            Array.ConvertAll(kept, item => items[item]),
            links.Length <= MostForAllEdges ? links : Chief(links, kept.Length)
        );
    }

    /// <summary>Grows outward from the seeds, by one step of opponents in each pass over the counts.</summary>
    private static int[] Nearest(WinCounts counts, int[] seeds)
    {
        var found = new HashSet<int>(seeds);
        var isInside = new bool[counts.ItemCount];
        for (var before = 0; found.Count > before && found.Count < NodesInPart; )
        {
            before = found.Count;
            foreach (var item in found)
                isInside[item] = true;
            for (var row = 0; row < counts.Rows.Count; row++)
            {
                var set = counts.Rows[row];
                foreach (var loser in set[1..])
                {
                    if (isInside[set[0]] != isInside[loser] && found.Count < NodesInPart)
                        found.Add(isInside[loser] ? set[0] : loser);
                }
            }
        }

        return [.. found.Order()];
    }

    /// <summary>The most compared first.</summary>
    private static GraphEdge[] LinksAmong(WinCounts counts, int[] kept, int itemCount)
    {
        var places = new int[itemCount];
        Array.Fill(places, -1);
        foreach (var (place, item) in kept.Index())
            places[item] = place;

        var table = new double[kept.Length * kept.Length];
        for (var row = 0; row < counts.Rows.Count; row++)
        {
            var set = counts.Rows[row];
            foreach (var loser in set[1..])
            {
                var from = Math.Min(places[set[0]], places[loser]);
                var to = Math.Max(places[set[0]], places[loser]);
                if (from >= 0)
                    table[(from * kept.Length) + to] += counts.Counts[row];
            }
        }

        return
        [
            .. table
                .Index()
                .Where(cell => cell.Item > 0)
                .OrderByDescending(cell => cell.Item)
                .Select(cell => new GraphEdge(cell.Index / kept.Length, cell.Index % kept.Length, cell.Item)),
        ];
    }

    /// <summary>Each node's most compared opponents, and the heaviest spanning forest.</summary>
    private static GraphEdge[] Chief(GraphEdge[] links, int nodes)
    {
        var chosen = new List<GraphEdge>();
        var seen = new int[nodes];
        var groups = Enumerable.Range(0, nodes).ToArray();
        foreach (var link in links)
        {
            var joins = groups[link.From] != groups[link.To];
            var isChiefOpponent = Math.Min(seen[link.From]++, seen[link.To]++) < OpponentsDrawn;
            if (isChiefOpponent || joins)
                chosen.Add(link);
            if (joins)
                groups.AsSpan().Replace(groups[link.From], groups[link.To]);
        }

        return [.. chosen];
    }
}
