namespace DistributedSampler.Core.Data;

/// <summary>Groups of items, as a label for each item. Labels count from 0 by falling size, and then by lowest id.</summary>
internal static class Components
{
    /// <summary>Groups linked by comparisons, whoever won them.</summary>
    public static int[] Connected(WinCounts counts)
    {
        var parent = Identity(counts.ItemCount);
        for (int row = 0, groups = parent.Length; row < counts.Rows.Count && groups > 1; row++)
        {
            var set = counts.Rows[row];
            foreach (var loser in set[1..])
            {
                var (first, second) = (Root(parent, set[0]), Root(parent, loser));
                parent[Math.Max(first, second)] = Math.Min(first, second);
                groups -= first == second ? 0 : 1;
            }
        }

        for (var item = 0; item < parent.Length; item++)
            parent[item] = Root(parent, item);
        return BySize(parent);
    }

    /// <summary>Groups in which a chain of wins leads from every item to every other, by Tarjan's method.</summary>
    public static int[] Strong(WinCounts counts)
    {
        // Rows are sorted by winner, so an item's rows are one stretch of the members. Its own id there is harmless.
        var n = counts.ItemCount;
        var end = new int[n + 1];
        for (var row = 0; row < counts.Rows.Count; row++)
            end[counts.Rows[row][0] + 1] += counts.Rows[row].Length;
        for (var item = 0; item < n; item++)
            end[item + 1] += end[item];

        var beaten = counts.Rows.Members;
        int[] next = [.. end],
            visit = new int[n],
            low = new int[n],
            group = new int[n],
            path = new int[n],
            open = new int[n];
        var (visits, opened) = (0, 0);
        for (var start = 0; start < n; start++)
        {
            path[0] = start;
            for (var depth = visit[start] == 0 ? 0 : -1; depth >= 0; )
            {
                var item = path[depth];
                if (visit[item] == 0)
                    (visit[item], low[item], open[opened++]) = (++visits, visits, item);

                for (; next[item] < end[item + 1] && visit[beaten[next[item]]] != 0; next[item]++)
                    low[item] = Math.Min(low[item], low[beaten[next[item]]]);
                if (next[item] < end[item + 1])
                {
                    path[++depth] = beaten[next[item]];
                    continue;
                }

                depth--;
                while (low[item] == visit[item])
                {
                    var member = open[--opened];
                    (group[member], low[member]) = (item, int.MaxValue);
                }
            }
        }

        return BySize(group);
    }

    private static int[] Identity(int count)
    {
        var ids = new int[count];
        for (var id = 0; id < count; id++)
            ids[id] = id;
        return ids;
    }

    private static int Root(int[] parent, int item)
    {
        while (parent[item] != item)
            item = parent[item] = parent[parent[item]];
        return item;
    }

    private static int[] BySize(int[] groups)
    {
        var n = groups.Length;
        var keys = new long[n];
        for (var item = n - 1; item >= 0; item--)
            keys[groups[item]] = (((keys[groups[item]] >> 32) - 1) << 32) + item;

        var (order, labels) = (Identity(n), new int[n]);
        Array.Sort(keys, order);
        for (var label = 0; label < n; label++)
            labels[order[label]] = label;
        return Array.ConvertAll(groups, group => labels[group]);
    }
}
