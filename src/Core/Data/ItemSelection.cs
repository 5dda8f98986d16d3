using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Data;

/// <summary>
/// Restricts the items. Choosing them by who won would bias the samples, so only the sets that were shown count:
/// a row is one appearance of each of its items for as long as two of them remain, even if its winner does not.
/// </summary>
/// <param name="Items">The items to keep; null for all.</param>
/// <param name="MinComparisons">Items with fewer appearances are removed, again and again until none has.</param>
internal sealed record ItemSelection(IReadOnlyList<string>? Items = null, long MinComparisons = 0)
{
    public static ItemSelection All { get; } = new();

    public bool KeepsAll => Items is null && MinComparisons == 0;

    /// <summary>
    /// Which ids are kept. An item that was asked for stays even if it meets no other, so that it can be named as the
    /// obstacle.
    /// </summary>
    public bool[] Apply(RowLog log, ItemNames names)
    {
        var kept = Listed(names);
        var appearances = new double[names.Count];
        var rows = new int[names.Count + 1];
        log.ForEachDecided(
            (_, members, count) =>
            {
                if (KeptCount(members, kept, out var _) < 2)
                    return;
                foreach (var member in members)
                {
                    appearances[member] += count;
                    rows[member]++;
                }
            }
        );

        if (MinComparisons > 0)
            RemoveRare(log, kept, appearances, rows);
        else if (Items is null)
            kept = Array.ConvertAll(appearances, count => count > 0);
        return kept;
    }

    private bool[] Listed(ItemNames names)
    {
        var kept = new bool[names.Count];
        Array.Fill(kept, Items is null);
        foreach (var item in Items ?? [])
            kept[names.Require(item, SelectionSetting.Items)] = true;
        return kept;
    }

    private void RemoveRare(RowLog log, bool[] kept, double[] appearances, int[] rows)
    {
        bool IsRare(int item) => kept[item] && appearances[item] < MinComparisons;
        var rare = new Queue<int>(Enumerable.Range(0, kept.Length).Where(IsRare));
        if (rare.Count == 0)
            return;

        // With each item's rows at hand a removal costs only those rows. Passes over all rows would take for ever on
        // a long path.
        for (var item = 1; item < rows.Length; item++)
            rows[item] += rows[item - 1];
        var positions = new int[rows[^1]];
        log.ForEachDecided(
            (position, members, _) =>
            {
                if (KeptCount(members, kept, out var _) < 2)
                    return;
                foreach (var member in members)
                    positions[--rows[member]] = position;
            }
        );

        while (rare.TryDequeue(out var item))
        {
            kept[item] = false;
            foreach (var position in positions.AsSpan(rows[item]..rows[item + 1]))
            {
                var members = log.MembersAt(position, out var count);
                if (KeptCount(members, kept, out var last) != 1)
                    continue;
                if (appearances[last] >= MinComparisons && appearances[last] - count < MinComparisons)
                    rare.Enqueue(last);
                appearances[last] -= count;
            }
        }

        if (!kept.Contains(true))
            throw new Fault(
                $"No items have {MinComparisons:N0} decided comparisons each among themselves.",
                $"Lower {SelectionSetting.MinComparisons}."
            ).ToException();
    }

    /// <summary>How many members are kept, counting no further than two.</summary>
    private static int KeptCount(ReadOnlySpan<int> members, bool[] kept, out int last)
    {
        var count = 0;
        last = -1;
        for (var i = 0; i < members.Length && count < 2; i++)
        {
            if (!kept[members[i]])
                continue;
            count++;
            last = members[i];
        }

        return count;
    }
}
