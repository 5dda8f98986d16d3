using DistributedSampler.Core.Data;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Tests.Guarantees;

public sealed class SortedOrderTests
{
    private static readonly int[][] Votes = Make.Simulator("complete,items=6,ratio=3").Read(0, 300).Rows();

    [Fact]
    public void Rows_sorted_by_winner_loser_or_result_are_found()
    {
        AssertSorted(Votes.OrderBy(row => row[0]));
        AssertSorted(Votes.OrderByDescending(row => row[1]));
        AssertSorted(Votes.OrderBy(row => (row.Min(), row.Max(), row[0])));
        AssertSorted(Votes.OrderBy(row => row[0] < row[1]));
        AssertSorted(Make.Simulator("complete,items=6,set=3").Read(0, 60).Rows().OrderBy(row => row[0]));
        AssertSorted([.. Enumerable.Repeat<int[]>([0, 1], 30), .. Enumerable.Repeat<int[]>([1, 0], 10)]);
    }

    [Fact]
    public void One_round_robin_is_found_when_it_is_listed_by_winner()
    {
        var random = Xoshiro.For(1, Purpose.Simulation);
        var games = new List<int[]>();
        for (var first = 0; first < 8; first++)
        {
            for (var second = 0; second < first; second++)
                games.Add(random.Below(2) == 0 ? [first, second] : [second, first]);
        }

        AssertSorted(games.OrderBy(row => (row[0], row[1])));
        Assert.False(SortedOrder.IsEvidentIn(Make.Block(games)));
    }

    /// <summary>Three looks at 1e-7 each, on 4,000 inputs, have a false-alarm rate of about 1 in 1,000.</summary>
    [Fact]
    public void Rows_in_the_order_they_happened_pass()
    {
        for (var seed = 0; seed < 1000; seed++)
        {
            var rows = 10 + (seed % 200);
            var simulated = Make.Simulator("complete,items=4,ratio=50", seed).Read(0, rows);
            Assert.False(SortedOrder.IsEvidentIn(simulated));
            var close = Make.Simulator("complete,items=4,ratio=2", seed).Read(0, 100 + rows).Rows();
            Assert.False(SortedOrder.IsEvidentIn(Make.Block(close.OrderBy(row => (row.Min(), row.Max())))));
            Assert.False(SortedOrder.IsEvidentIn(Ladder(items: 5, rows, championWins: 0.5, seed)));
            Assert.False(SortedOrder.IsEvidentIn(Ladder(items: 300, rows, championWins: 0.7, seed)));
        }
    }

    [Fact]
    public void A_sorted_table_cannot_keep_its_order_and_can_be_shuffled()
    {
        var comparisons = new Comparisons();
        foreach (var row in Votes.OrderBy(row => row[0]))
            comparisons.Add($"item{row[0]}", $"item{row[1]}");

        var error = Assert.Throws<InvalidInputException>(() => comparisons.Sample(new() { KeepOrder = true }));

        Assert.Contains("sorted by who won", error.Message, StringComparison.Ordinal);
        Assert.NotEmpty(comparisons.Sample(new() { Seed = 1 }).Samples);
    }

    private static void AssertSorted(IEnumerable<int[]> rows) => Assert.True(SortedOrder.IsEvidentIn(Make.Block(rows)));

    /// <summary>The winner stays on, and the loser goes to the back of the queue.</summary>
    private static Block Ladder(int items, int rows, double championWins, int seed)
    {
        var random = Xoshiro.For(seed, Purpose.Simulation);
        var queue = new Queue<int>(Enumerable.Range(1, items - 1));
        var games = new BlockBuilder();
        for (var champion = 0; games.Count < rows; )
        {
            var loser = queue.Dequeue();
            if (random.NextUnit() >= championWins)
                (champion, loser) = (loser, champion);
            games.AddPair(champion, loser);
            queue.Enqueue(loser);
        }

        return games.Build();
    }
}
