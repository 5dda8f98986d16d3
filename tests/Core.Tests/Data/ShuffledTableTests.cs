using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Data;

public sealed class ShuffledTableTests
{
    private static readonly Block Rows = Make.Block([
        [0, 1],
        [1, 2],
        [2, 0],
    ]);

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void Every_order_of_a_table_of_counts_is_equally_likely(int leafSize)
    {
        var table = new ComparisonTable(3, Rows, [2, 1, 1]);
        Block Shuffled(int seed) => new ShuffledTable(table, Method.Cftp, seed, leafSize).Read(0, 4);
        string Winners(Block block) => string.Concat(block.Rows().Select(row => row[0]));
        var orders = Enumerable.Range(0, 6_000).Select(Shuffled).Select(Winners).ToArray();
        var distinct = orders.Distinct().ToList();
        Assert.Equal(12, distinct.Count);
        SampleChecks.AssertFollows([.. orders.Select(order => distinct.IndexOf(order))], Vectors.Filled(12, 1));
    }

    [Fact]
    public void Ranges_read_in_any_order_hold_each_comparison_once()
    {
        var table = new ComparisonTable(3, Rows, [5_000, 0, 1_234]);
        var whole = new ShuffledTable(table, Method.Forest, 1, leafSize: 100).Read(0, 6_234);
        var again = new ShuffledTable(table, Method.Forest, 1, leafSize: 100);
        Assert.Equal([5_000, 1_234], WinCounts.Of(whole, 3).Counts.ToArray());
        Assert.All(new[] { 6_000, 17, 3_333, 0 }, start =>
            Assert.Equal(whole.Slice(start, 234).Rows(), again.Read(start, 234).Rows())
        );
    }

    [Fact]
    public void Single_pairs_are_shuffled_as_rows_with_a_count_of_one_are()
    {
        var table = Make.Simulator("complete,items=9").Table(1_000);
        var counted = table with { Repeats = [.. Enumerable.Repeat(1L, 1_000)] };

        Block Shuffled(ComparisonTable rows) => new ShuffledTable(rows, Method.Cftp, seed: 3).Read(0, 1_000);

        Assert.Equal(Shuffled(counted).Members, Shuffled(table).Members);
    }

    [Fact]
    public void Counts_have_no_order_to_keep() =>
        Assert.Throws<InvalidInputException>(() =>
            TableSource.Open(new ComparisonTable(3, Rows, [2, 1, 1]), Method.Cftp, 1, keepOrder: true)
        );
}
