using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Reports;
using static DistributedSampler.Node.Dashboard.Report.Figures;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>Draws who was compared with whom. It fits any width, while its text keeps its size.</summary>
internal sealed class GraphCard(ReportSamples samples, Labels labels)
{
    private const int MostLabels = 16;
    private const int MostPairsListed = 50;
    private const int LabelWidth = 20;

    /// <summary>The drawing's size in pixels on a phone. Labels that stay apart there do so everywhere.</summary>
    private const double Width = 250;

    private const double Height = 230;
    private const double LetterWidth = 6.4;
    private const double LineHeight = 16;

    private readonly ComparisonGraph _graph = samples.Charts.Graph;

    /// <summary>In a ranking nearly every item loses, so none stands out as holding the samples back.</summary>
    private readonly string[] _bottlenecks = samples.HasRankings ? [] : samples.RarestLosers;

    public Html Render()
    {
        List<(string, string)> key = [("node", "Item, larger if stronger"), ("edge", "Thicker if compared more")];
        if (_bottlenecks.Length > 0)
            key.Insert(1, ("node bottleneck", "Seldom loses"));
        Html advice = $"More comparisons of {labels.Of(_bottlenecks)} would give more draws.";
        return Parts.Card(
            "graph",
            "Comparison graph",
            Describe(),
            Drawing(),
            Parts.Legend(key),
            Html.If(_bottlenecks.Length > 0, Parts.Footnote(advice)),
            Parts.Fold(Html.Text("The most compared pairs"), Pairs(), isPrinted: false)
        );
    }

    private static Html Line(Dot from, Dot to, double thickness) =>
        $"<line x1=\"{Along(from.X)}\" y1=\"{Along(from.Y)}\" x2=\"{Along(to.X)}\" y2=\"{Along(to.Y)}\" "
        + $"stroke-width=\"{thickness:0.#}\"/>";

    private static Html Circle(Dot dot) =>
        $"<circle class=\"{dot.Class}\" cx=\"{Along(dot.X)}\" cy=\"{Along(dot.Y)}\" r=\"{dot.Radius:0.#}\">"
        + $"<title>{dot.Node.Item}: {Percent(dot.Node.Probability)}</title></circle>";

    private string Describe()
    {
        var items = samples.Items.Count;
        if (_graph.Nodes.Length < items)
            return $"{Whole(_graph.Nodes.Length)} of the {Whole(items)} items: the rarest losers, and their nearest.";
        if (_graph.Edges.Length < _graph.Links)
            return $"Each item's most compared opponents: {Whole(_graph.Edges.Length)} of {Whole(_graph.Links)} links.";
        return "A line joins two items that have been compared.";
    }

    private Html Drawing()
    {
        var (_, nodes, edges) = _graph;
        var size = Math.Clamp(50 / Math.Sqrt(nodes.Length), 4.5, 11);
        var strongest = nodes.Max(node => node.Probability);
        Dot DotOf(GraphNode node, (double X, double Y) place)
        {
            var isBottleneck = _bottlenecks.Contains(node.Item);
            var scale = Math.Max(isBottleneck ? 0.8 : 0, 0.4 + (0.6 * Math.Sqrt(node.Probability / strongest)));
            return new Dot(node, place.X, place.Y, size * scale, isBottleneck);
        }

        Dot[] dots = [.. nodes.Zip(GraphLayout.Of(nodes.Length, edges), DotOf)];
        Dot[] chief = [.. dots.OrderByDescending(dot => (dot.IsBottleneck, dot.Node.Probability))];
        var lines = edges.Select(edge =>
            Line(dots[edge.From], dots[edge.To], 0.5 + (size / 7 * Math.Sqrt(edge.Comparisons / edges[0].Comparisons)))
        );
        var description = $"{SafeText.Counted(nodes.Length, "item")} and {SafeText.Counted(edges.Length, "link")}";
        return $"""
            <svg class="graph{(edges.Length > 100 ? " crowded" : "")}" role="img" aria-label="A graph of {description}">
            {lines}{Enumerable.Reverse(chief).Select(Circle)}{Names(chief)}</svg>
            """;
    }

    /// <summary>Names the first dots that have room for it, above or below.</summary>
    private IEnumerable<Html> Names(Dot[] dots)
    {
        var taken = new List<(double Left, double Right, double Y)>();
        foreach (var dot in dots.Take(4 * MostLabels).TakeWhile(_ => taken.Count < MostLabels))
        {
            var text = labels.Short(dot.Node.Item, LabelWidth);
            var length = LetterWidth * text.Length;

            // A label moves toward the middle as its dot nears an edge, so that it stays in the card.
            var shift = length * (0.5 - dot.X) * Math.Min(1, length / 80);
            var left = (dot.X * Width) + shift - (length / 2);
            var outward = (dot.Y < 0.5 ? -1 : 1) * (dot.Radius + 8);
            foreach (var offset in (double[])[outward, -outward])
            {
                var y = (dot.Y * Height) + offset;
                if (
                    taken.Exists(box =>
                        box.Left < left + length && left < box.Right && Math.Abs(box.Y - y) < LineHeight
                    )
                )
                    continue;
                taken.Add((left, left + length, y));
                yield return $"<text class=\"{dot.Class}\" x=\"{Along(dot.X)}\" y=\"{Along(dot.Y)}\" "
                    + $"dx=\"{shift:0}\" dy=\"{offset:0}\">{text}</text>";
                break;
            }
        }
    }

    /// <summary>The drawing's lines as a table, for the keyboard and for screen readers.</summary>
    private Html Pairs()
    {
        var matchups = new MatchupCards(labels);
        Html Versus(GraphEdge edge) => matchups.Versus(_graph.Nodes[edge.From].Item, _graph.Nodes[edge.To].Item);
        return Parts.Table<GraphEdge>(
            _graph.Edges.Take(MostPairsListed),
            Column<GraphEdge>.OfItems("Pair", Versus),
            new("Comparisons", edge => Whole(edge.Comparisons))
        );
    }

    private sealed record Dot(GraphNode Node, double X, double Y, double Radius, bool IsBottleneck)
    {
        public string Class => IsBottleneck ? "bottleneck" : "";
    }
}
