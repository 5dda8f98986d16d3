using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Simulation;

/// <summary>The graphs of the designs that list their pairs.</summary>
internal static class Designs
{
    private const int Partners = 5;

    /// <summary>
    /// Each pair once, as consecutive ids; none for the complete design, whose sets are drawn directly.
    /// </summary>
    public static int[] Edges(Design design, int n, long seed)
    {
        var rest = Enumerable.Range(1, n - 1);
        IEnumerable<(int, int)> edges = design switch
        {
            Design.Complete => [],
            Design.Sparse => Sparse(n, seed),
            Design.Star => rest.Select(item => (0, item)),
            Design.Cycle when n > 2 => rest.Select(item => (item - 1, item)).Append((0, n - 1)),
            Design.Grid => Grid(n),
            _ => rest.Select(item => (item - 1, item)),
        };

        var ends = new List<int>();
        foreach (var (first, second) in edges)
            ends.AddRange(first, second);
        return [.. ends];
    }

    private static IEnumerable<(int, int)> Grid(int n)
    {
        var rest = Enumerable.Range(1, n - 1);
        var width = (int)Math.Ceiling(Math.Sqrt(n));
        var across = rest.Where(item => item % width > 0).Select(item => (item - 1, item));
        var down = rest.Where(item => item >= width).Select(item => (item - width, item));
        return across.Concat(down);
    }

    /// <summary>An item's first partner is the next on a random ring, which makes the graph connected.</summary>
    private static IEnumerable<(int, int)> Sparse(int n, long seed)
    {
        var random = Xoshiro.For(seed, Purpose.Design);
        int[] ring = [.. Enumerable.Range(0, n)];
        random.Shuffle(ring.AsSpan());
        var keys = new List<long>();
        var partners = new List<int>();
        for (var place = 0; place < n; place++)
        {
            var item = ring[place];
            var partner = ring[(place + 1) % n];
            partners.Clear();
            while (partners.Count < Math.Min(Partners, n - 1))
            {
                if (partner != item && !partners.Contains(partner))
                {
                    partners.Add(partner);
                    keys.Add(((long)Math.Min(item, partner) * n) + Math.Max(item, partner));
                }

                partner = random.Below(n);
            }
        }

        keys.Sort();
        var distinct = keys.Where((key, i) => i == 0 || key != keys[i - 1]);
        return distinct.Select(key => ((int)(key / n), (int)(key % n)));
    }
}
