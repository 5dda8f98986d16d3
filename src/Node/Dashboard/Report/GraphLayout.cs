using System.Numerics;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Node.Application.Charts;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>Places a graph's nodes in the unit square. The same graph always gets the same places.</summary>
internal static class GraphLayout
{
    private const int Rounds = 24;
    private const double LastRate = 0.02;

    public static IEnumerable<(double X, double Y)> Of(int count, GraphEdge[] edges)
    {
        // Where nearly all pairs meet there is no shape to find, and a ring keeps the lines apart.
        var isDense = edges.Length >= count && edges.Length > 0.3 * count * (count - 1);
        var points = isDense ? Ring(count) : Levelled(Relaxed(Distances(count, edges)));
        return Spread(points, point => point.Real).Zip(Spread(points, point => point.Imaginary));
    }

    private static Complex[] Ring(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(node => Complex.FromPolarCoordinates(1, Math.Tau * (((double)node / count) - 0.25))),
        ];

    /// <summary>Steps between each two nodes. Unlinked groups are put a fixed way apart.</summary>
    private static double[][] Distances(int count, GraphEdge[] edges)
    {
        var neighbours = edges
            .SelectMany(edge => new[] { (edge.From, edge.To), (From: edge.To, To: edge.From) })
            .ToLookup(link => link.From, link => link.To);
        Dictionary<int, int> StepsFrom(int start)
        {
            var steps = new Dictionary<int, int> { [start] = 0 };
            for (var queue = new Queue<int>([start]); queue.TryDequeue(out var node); )
            {
                foreach (var next in neighbours[node].Where(next => steps.TryAdd(next, steps[node] + 1)))
                    queue.Enqueue(next);
            }

            return steps;
        }

        var nodes = Enumerable.Range(0, count).ToArray();
        var found = Array.ConvertAll(nodes, StepsFrom);
        var apart = (0.7 * found.Max(steps => steps.Values.Max())) + 1;

        // A power below 1 bends a long path into an arc, which uses the card's height.
        double Distance(Dictionary<int, int> steps, int node) =>
            Math.Pow(steps.TryGetValue(node, out var step) ? step : apart, 0.8);
        return Array.ConvertAll(found, steps => Array.ConvertAll(nodes, node => Distance(steps, node)));
    }

    /// <summary>Lowers the stress by stochastic gradient descent: a step moves one pair toward its distance.</summary>
    private static Complex[] Relaxed(double[][] wanted)
    {
        var random = Xoshiro.For(seed: 1, Purpose.Simulation);
        var points = Array.ConvertAll(wanted, _ => new Complex(random.NextUnit(), random.NextUnit()));
        var firstRate = Math.Pow(Math.Max(1, wanted.Max(row => row.Max())), 2);
        for (var round = 0; round < Rounds; round++)
        {
            var rate = firstRate * Math.Pow(LastRate / firstRate, round / (Rounds - 1.0));
            for (var step = Math.Max(2000, points.Length * points.Length / 2); step > 0; step--)
            {
                var first = random.Below(points.Length);
                var second = random.Below(points.Length);
                var gap = points[first] - points[second];
                if (gap == Complex.Zero)
                    continue;

                var distance = wanted[first][second];
                var pull = Math.Min(1, rate / (distance * distance)) * (1 - (distance / gap.Magnitude)) / 2;
                points[first] -= pull * gap;
                points[second] += pull * gap;
            }
        }

        return points;
    }

    /// <summary>Turns the longest direction to the horizontal.</summary>
    private static Complex[] Levelled(Complex[] points)
    {
        var centre = points.Aggregate(Complex.Add) / points.Length;
        var angle = points.Select(point => (point - centre) * (point - centre)).Aggregate(Complex.Add).Phase / 2;
        return Array.ConvertAll(points, point => point * Complex.FromPolarCoordinates(1, -angle));
    }

    private static IEnumerable<double> Spread(Complex[] points, Func<Complex, double> coordinate)
    {
        var low = points.Min(coordinate);
        var range = points.Max(coordinate) - low;
        return points.Select(point => range < 0.1 ? 0.5 : (coordinate(point) - low) / range);
    }
}
