using System.Runtime.InteropServices;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Approximate elimination of a large <see cref="Laplacian"/> (Kyng and Sachdeva, 2016): the clique that removing a
/// node leaves is replaced by a random tree with the same mean. It is exact on paths, and a good preconditioner on any
/// graph.
/// </summary>
internal sealed class SparseFactor
{
    private readonly int[] _placeOf;
    private readonly double[] _pivots;
    private readonly int[] _rowEnd;
    private readonly List<int> _neighbours = [];
    private readonly List<double> _shares = [];

    public SparseFactor(Laplacian laplacian)
    {
        // The hubs of sets go first, then the items from the least linked, and the ground is last.
        var random = Xoshiro.For(0, Purpose.Probe, 1);
        var hubs = laplacian.Parts.Sum(links => links.Rows.IsPairs ? 0 : links.Rows.Count);
        var size = hubs + laplacian.Count + 1;
        _placeOf = Places(laplacian, hubs, ref random);
        _pivots = new double[size];
        _rowEnd = new int[size + 1];
        Eliminate(GraphOf(laplacian, size), ref random);
    }

    public double[] Solve(double[] currents)
    {
        var values = new double[_pivots.Length];
        var neighbours = CollectionsMarshal.AsSpan(_neighbours);
        var shares = CollectionsMarshal.AsSpan(_shares);
        for (var item = 0; item < currents.Length; item++)
            values[_placeOf[item]] = currents[item];
        for (var k = 0; k < values.Length; k++)
        {
            for (var i = _rowEnd[k]; i < _rowEnd[k + 1]; i++)
                values[neighbours[i]] += shares[i] * values[k];
        }

        for (var k = values.Length - 1; k >= 0; k--)
        {
            var value = _pivots[k] > 0 ? values[k] / _pivots[k] : 0;
            for (var i = _rowEnd[k]; i < _rowEnd[k + 1]; i++)
                value += shares[i] * values[neighbours[i]];
            values[k] = value;
        }

        return Array.ConvertAll(_placeOf, place => values[place]);
    }

    private static int[] Places(Laplacian laplacian, int first, ref Xoshiro random)
    {
        var keys = new double[laplacian.Count];
        foreach (var links in laplacian.Parts)
        {
            foreach (var item in links.Rows.Members)
                keys[item]++;
        }

        int[] order = [.. Enumerable.Range(0, keys.Length)];
        var places = new int[keys.Length];
        for (var item = 0; item < keys.Length; item++)
            keys[item] *= 1 + random.NextUnit();
        Array.Sort(keys, order);
        for (var place = 0; place < order.Length; place++)
            places[order[place]] = first + place;
        return places;
    }

    private Graph GraphOf(Laplacian laplacian, int size)
    {
        var graph = new Graph(size, laplacian.Count + laplacian.Parts.Sum(links => links.Weights.Length));
        var hub = 0;
        foreach (var (rows, weights) in laplacian.Parts)
        {
            var spoke = 0;
            for (var row = 0; row < rows.Count; row++)
            {
                var set = rows[row];
                if (rows.IsPairs)
                {
                    graph.Add(_placeOf[set[0]], _placeOf[set[1]], weights[row]);
                    continue;
                }

                foreach (var item in set)
                    graph.Add(hub, _placeOf[item], weights[spoke++]);
                hub++;
            }
        }

        foreach (var place in _placeOf)
            graph.Add(place, size - 1, laplacian.Ground);
        return graph;
    }

    private void Eliminate(Graph graph, ref Xoshiro random)
    {
        var others = new int[_pivots.Length];
        var weights = new double[_pivots.Length];
        var runningTotals = new double[_pivots.Length];
        for (var k = 0; k < _pivots.Length; k++)
        {
            var degree = graph.Remove(k, others, weights);
            Array.Sort(weights, others, 0, degree);
            for (var i = 0; i < degree; i++)
            {
                _pivots[k] += weights[i];
                runningTotals[i] = _pivots[k];
            }

            for (var i = 0; i < degree; i++)
            {
                _neighbours.Add(others[i]);
                _shares.Add(weights[i] / _pivots[k]);
                if (i == degree - 1)
                    break;

                // The neighbour is joined to one heavier neighbour, picked in proportion to its weight.
                var rest = _pivots[k] - runningTotals[i];
                var target = runningTotals[i] + (random.NextUnit() * rest);
                var found = Array.BinarySearch(runningTotals, i + 1, degree - i - 1, target);
                var picked = Math.Min(degree - 1, found < 0 ? ~found : found);
                graph.Add(others[i], others[picked], weights[i] * (rest / _pivots[k]));
            }

            _rowEnd[k + 1] = _neighbours.Count;
        }
    }

    /// <summary>
    /// Each edge is listed under the end that is eliminated first. A removal frees more slots than its tree takes.
    /// </summary>
    private sealed class Graph(int size, int edges)
    {
        private readonly (int Other, int Next, double Weight)[] _slots = new (int, int, double)[edges + 1];
        private readonly int[] _first = new int[size];
        private readonly int[] _seenAt = new int[size];
        private int _free;
        private int _used;

        public void Add(int from, int to, double weight)
        {
            if (!(weight > 0) || from == to)
                return;
            var slot = _free > 0 ? _free : ++_used;
            _free = _free > 0 ? _slots[slot].Next : 0;
            _slots[slot] = (Math.Max(from, to), _first[Math.Min(from, to)], weight);
            _first[Math.Min(from, to)] = slot;
        }

        /// <summary>Lists a node's neighbours, with parallel edges added up, and returns how many there are.</summary>
        public int Remove(int node, int[] others, double[] weights)
        {
            var degree = 0;
            for (var slot = _first[node]; slot > 0; )
            {
                var (other, next, weight) = _slots[slot];
                if (_seenAt[other] >= degree || others[_seenAt[other]] != other)
                {
                    _seenAt[other] = degree;
                    others[degree] = other;
                    weights[degree] = 0;
                    degree++;
                }

                weights[_seenAt[other]] += weight;
                _slots[slot].Next = _free;
                _free = slot;
                slot = next;
            }

            return degree;
        }
    }
}
