using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Tests.Data;

public sealed class WinCountsTests
{
    [Theory]
    [InlineData(5, 2, 500)]
    [InlineData(3_000, 2, 70_000)]
    [InlineData(1_100, 2, 150_000)]
    [InlineData(3_000, 3, 170_000)]
    [InlineData(7, 5, 5_000)]
    [InlineData(2_000, 12, 5_000)]
    public void Counts_are_the_same_however_they_are_gathered(int items, int largestSet, int rows)
    {
        var random = Xoshiro.For(1, Purpose.Probe);
        var all = Enumerable.Range(0, rows).Select(_ => RandomRow(items, largestSet, ref random)).ToArray();
        var expected = all.CountBy(row => Key([row[0], .. row[1..].Order()]))
            .Select(pair => $"{pair.Key}={pair.Value}")
            .Order(StringComparer.Ordinal)
            .ToArray();

        var streamed = new WinCountsBuilder();
        foreach (var row in all)
            streamed.Add(row);
        var merged = WinCounts.Empty;
        foreach (var part in all.Chunk((rows / 7) + 1).Reverse())
            merged = merged.Merge(WinCounts.Of(Make.Block(part), items));

        foreach (var counts in new[] { WinCounts.Of(Make.Block(all), items), merged, streamed.Build(items) })
        {
            Assert.Equal(expected, Lines(counts));
            Assert.Equal((items, rows, largestSet == 2), (counts.ItemCount, counts.Total, counts.Rows.IsPairs));
        }
    }

    [Fact]
    public void Single_wins_add_to_the_counts_before_between_and_after_them()
    {
        var earlier = Make.Counts(4, ([0, 2], 0.5), ([2, 0], 3), ([2, 3], 1));

        var counts = earlier.With([Block.OfPairs((int[])[4, 0, 2, 1, 0, 2]), Block.OfPairs((int[])[2, 1, 0, 1])], 5);

        Assert.Equal([0, 1, 0, 2, 2, 0, 2, 1, 2, 3, 4, 0], counts.Rows.Members);
        Assert.Equal([1, 1.5, 3, 2, 1, 1], counts.Counts);
    }

    [Fact]
    public void Long_rows_that_differ_only_at_the_end_stay_apart()
    {
        int[] shared = [.. Enumerable.Range(0, 20)];
        var counts = Make.Counts(1_000, ([.. shared, 31], 1), ([.. shared, 30], 2), (shared, 4), ([.. shared, 31], 8));
        Assert.Equal([4, 2, 9], counts.Counts.ToArray());
    }

    [Fact]
    public void Restricting_drops_rows_won_by_outsiders_and_joins_rows_that_become_equal()
    {
        var counts = Make.Counts(4, ([0, 1, 2], 1), ([0, 2], 2), ([1, 0, 2], 4), ([3, 1], 8), ([2, 3, 0], 0.5));
        Assert.Equal([$"{Key([0, 1])}=0.5", $"{Key([1, 0])}=3"], Lines(counts.Restrict([1, -1, 0], 2)));
    }

    [Fact]
    public void Appearances_and_losses_count_every_member_of_a_set()
    {
        var counts = Make.Counts(4, ([0, 1, 2], 2), ([1, 0], 1), ([3, 0], 0));
        Assert.Equal([3, 3, 2, 0], counts.Appearances());
        Assert.Equal([1, 2, 2, 0], counts.Losses());
    }

    [Fact]
    public void Components_agree_with_reachability()
    {
        var random = Xoshiro.For(2, Purpose.Probe);
        for (var trial = 0; trial < 300; trial++)
        {
            var rows = Enumerable.Range(0, trial % 14).Select(_ => RandomRow(9, 2 + (trial % 2), ref random)).ToArray();
            var counts = WinCounts.Of(Make.Block(rows), 9);
            var arcs = rows.SelectMany(row => row[1..].Select(loser => (row[0], loser))).ToArray();
            AssertGroups(Components.Strong(counts), arcs);
            AssertGroups(Components.Connected(counts), [.. arcs, .. arcs.Select(arc => (arc.loser, arc.Item1))]);
        }
    }

    [Fact]
    public void A_long_ring_of_wins_is_one_strong_component()
    {
        const int Items = 300_000;
        var ring = Enumerable.Range(0, Items).Select(item => new[] { item, (item + 1) % Items });
        var counts = WinCounts.Of(Make.Block(ring), Items);
        Assert.Equal(0, Components.Strong(counts).Max());
    }

    private static void AssertGroups(int[] labels, (int From, int To)[] arcs)
    {
        var reach = Enumerable.Range(0, labels.Length).Select(item => 1 << item).ToArray();
        foreach (var (from, to) in labels.SelectMany(_ => arcs))
            reach[from] |= reach[to];
        Assert.Equal(
            reach.Select(mask => Array.IndexOf(reach, mask)),
            labels.Select(label => Array.IndexOf(labels, label))
        );
        var sizes = labels.CountBy(label => label).OrderBy(pair => pair.Key).Select(pair => pair.Value).ToArray();
        Assert.Equal(sizes.OrderDescending(), sizes);
    }

    private static int[] RandomRow(int items, int largestSet, ref Xoshiro random)
    {
        var size = 2 + random.Below(largestSet - 1);
        var row = new HashSet<int>();
        while (row.Count < size)
            row.Add(random.Below(items));
        return [.. row];
    }

    private static string Key(int[] row) => string.Concat(row.Select(item => $"{item:0000}")) + " ";

    private static string[] Lines(WinCounts counts) =>
        [.. counts.Rows.Rows().Select((row, i) => FormattableString.Invariant($"{Key(row)}={counts.Counts[i]}"))];
}
