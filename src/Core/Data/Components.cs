namespace DistributedSampler.Core.Data;

/// <summary>
/// Groups of items, as a label for each item. Labels count from 0 by falling size, then by lowest id.
/// </summary>
internal static class Components
{
    /// <summary>Whether the labels put all the items in one group.</summary>
    public static bool IsOne(int[] labels) => !labels.AsSpan().ContainsAnyExcept(0);

    public static int Count(int[] labels)
    {
        var count = 0;
        foreach (var label in labels)
            count = Math.Max(count, label + 1);
        return count;
    }

    /// <summary>Groups linked by comparisons, whoever won them.</summary>
    public static int[] Connected(WinCounts counts)
    {
        var parent = Identity(counts.ItemCount);
        var groups = parent.Length;
        var members = counts.Rows.Members;
        for (int row = 0, start = 0; start < members.Length && groups > 1; row++)
        {
            var set = members.Slice(start, counts.Rows.SizeOf(row));
            start += set.Length;
            foreach (var loser in set[1..])
            {
                if (Join(parent, set[0], loser))
                    groups--;
            }
        }

        for (var item = 0; item < parent.Length; item++)
            parent[item] = Root(parent, item);
        return BySize(parent);
    }

    /// <summary>Groups in which a chain of wins leads from every item to every other, by Tarjan's method.</summary>
    public static int[] Strong(WinCounts counts)
    {
        var itemCount = counts.ItemCount;
        var beaten = counts.Rows.Members;
        var starts = StartsByWinner(counts);
        int[] next = [.. starts];
        var visitNumber = new int[itemCount];
        var lowest = new int[itemCount];
        var group = new int[itemCount];
        var path = new int[itemCount];
        var open = new int[itemCount];
        var visits = 0;
        var openCount = 0;
        for (var root = 0; root < itemCount; root++)
        {
            if (visitNumber[root] != 0)
                continue;
            path[0] = root;
            for (var depth = 0; depth >= 0; )
            {
                var item = path[depth];
                if (visitNumber[item] == 0)
                {
                    visitNumber[item] = ++visits;
                    lowest[item] = visits;
                    open[openCount++] = item;
                }

                var end = starts[item + 1];
                var at = next[item];
                var low = lowest[item];
                for (; at < end && lowest[beaten[at]] != 0; at++)
                    low = Math.Min(low, lowest[beaten[at]]);
                next[item] = at;
                lowest[item] = low;
                if (at < end)
                {
                    path[++depth] = beaten[at];
                    continue;
                }

                // If nothing open was reached from the item, it and all that were opened since form a group.
                depth--;
                while (lowest[item] == visitNumber[item])
                {
                    var member = open[--openCount];
                    group[member] = item;
                    lowest[member] = int.MaxValue;
                }
            }
        }

        return BySize(group);
    }

    /// <summary>The numbers from 0. As parents, they put each item in a group of its own.</summary>
    public static int[] Identity(int count)
    {
        var ids = new int[count];
        for (var id = 0; id < count; id++)
            ids[id] = id;
        return ids;
    }

    /// <summary>Makes one group of two items' groups. False if they were one already.</summary>
    public static bool Join(int[] parent, int item, int other)
    {
        var first = Root(parent, item);
        var second = Root(parent, other);
        parent[Math.Max(first, second)] = Math.Min(first, second);
        return first != second;
    }

    /// <summary>
    /// Rows are sorted by winner, so an item's rows are one stretch of the members. Its own id there is harmless.
    /// </summary>
    private static int[] StartsByWinner(WinCounts counts)
    {
        var starts = new int[counts.ItemCount + 1];
        var members = counts.Rows.Members;
        for (int row = 0, start = 0; start < members.Length; row++)
        {
            var size = counts.Rows.SizeOf(row);
            starts[members[start] + 1] += size;
            start += size;
        }

        for (var item = 0; item < counts.ItemCount; item++)
            starts[item + 1] += starts[item];
        return starts;
    }

    private static int Root(int[] parent, int item)
    {
        while (parent[item] != item)
        {
            parent[item] = parent[parent[item]];
            item = parent[item];
        }

        return item;
    }

    private static int[] BySize(int[] groups)
    {
        if (groups is [var only, ..] && !groups.AsSpan().ContainsAnyExcept(only))
            return new int[groups.Length];

        // A group's key has minus its size in the high half, and its lowest id in the low half.
        var keys = new long[groups.Length];
        for (var item = groups.Length - 1; item >= 0; item--)
        {
            var minusSize = (keys[groups[item]] >> 32) - 1;
            keys[groups[item]] = (minusSize << 32) + item;
        }

        var order = Identity(groups.Length);
        Array.Sort(keys, order);
        var labels = new int[groups.Length];
        for (var label = 0; label < labels.Length; label++)
            labels[order[label]] = label;
        return Array.ConvertAll(groups, group => labels[group]);
    }
}
