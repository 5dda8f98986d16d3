using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Simulation;

/// <summary>The graphs of the designs that list their pairs.</summary>
internal static class Designs
{
    private const int Partners = 5;

    /// <summary>Each pair once, as consecutive ids; none for the complete design, whose sets are drawn directly.</summary>
    public static int[] Edges(Design design, int n, long seed)
    {
        var rest = Enumerable.Range(1, n - 1);
        var width = (int)Math.Ceiling(Math.Sqrt(n));
        IEnumerable<(int, int)> edges = design switch
        {
            Design.Complete => [],
            Design.Sparse => Sparse(n, seed),
            Design.Star => rest.Select(item => (0, item)),
            Design.Cycle when n > 2 => rest.Select(item => (item - 1, item)).Append((0, n - 1)),
            Design.Grid => rest.Where(item => item % width > 0)
                .Select(item => (item - 1, item))
                .Concat(rest.Where(item => item >= width).Select(item => (item - width, item))),
            _ => rest.Select(item => (item - 1, item)),
        };

        var ends = new List<int>();
        foreach (var (first, second) in edges)
            ends.AddRange(first, second);
        return [.. ends];
    }

    /// <summary>An item's first partner is the next on a random ring, which makes the graph connected.</summary>
    private static IEnumerable<(int, int)> Sparse(int n, long seed)
    {
        var random = Xoshiro.For(seed, Purpose.Design);
        int[] ring = [.. Enumerable.Range(0, n)];
        random.Shuffle(ring.AsSpan());
        var (keys, partners) = (new List<long>(), new List<int>());
        for (var place = 0; place < n; place++, partners.Clear())
        {
            var item = ring[place];
            for (
                var partner = ring[(place + 1) % n];
                partners.Count < Math.Min(Partners, n - 1);
                partner = random.Below(n)
            )
            {
                if (partner == item || partners.Contains(partner))
                    continue;
                partners.Add(partner);
                keys.Add(((long)Math.Min(item, partner) * n) + Math.Max(item, partner));
            }
        }

        keys.Sort();
        return keys.Where((key, i) => i == 0 || key != keys[i - 1]).Select(key => ((int)(key / n), (int)(key % n)));
    }
}
