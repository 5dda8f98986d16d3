using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Guarantees;

/// <summary>One seed on many weeks' fresh data. Each test of a law has a false-alarm rate of 2 in 100,000.</summary>
public sealed class FixedSeedTests
{
    private const string Design = "complete,weights=8:4:2:1:1";
    private const int Weeks = 1500;
    private const int Rows = 200;

    private static readonly double[] Truth = Make.Simulator(Design).Truth();

    /// <summary>The forest's first version leans more on its coins than the second, which tunes on each file.</summary>
    [Fact]
    public void Draws_from_files_are_fair_only_with_the_fingerprint()
    {
        var given = new RunSettings(Method.Forest, Seed: 7) { Count = 1, ForestVersion = ForestVersion.First };
        SequentialRun Mixed(ComparisonTable table) =>
            SequentialRun.OfTable(table, TableSettings.For(table, given, method: null, keepOrder: false));

        SampleChecks.AssertFollows(Weekly(week => Mixed(week.Table(Rows))), Truth);
        SampleChecks.AssertRejected(Weekly(week => SequentialRun.OfTable(week.Table(Rows), given)), Truth);
    }

    /// <summary>The paper's method leans most on its coins, since it accepts each item with its own.</summary>
    [Fact]
    public void Draws_from_feeds_are_fair_only_with_the_fingerprint()
    {
        var unguarded = new RunSettings(Method.Paper, Seed: 7) { Count = 1 };

        SampleChecks.AssertFollows(Weekly(week => Feed(week, unguarded with { GuardsFeed = true })), Truth);
        SampleChecks.AssertRejected(Weekly(week => Feed(week, unguarded)), Truth);
    }

    [Fact]
    public void The_same_totals_in_another_order_have_another_fingerprint()
    {
        var rows = Make.Simulator(Design).Read(0, Rows).Rows();
        long Of(IEnumerable<int[]> order) => Fingerprint.Of(new ComparisonTable(5, Make.Block(order)));

        Assert.Equal(Of(rows), Of([.. rows]));
        Assert.NotEqual(Of(rows), Of(Enumerable.Reverse(rows)));
    }

    private static SequentialRun Feed(Simulator votes, RunSettings settings)
    {
        var input = new RunInput(100_000, 0, Truth.Length, Closed: false);
        return new SequentialRun(new RunState(settings, InputKind.Feed, input, ItemChoice.All(Truth.Length)), votes);
    }

    private static int[] Weekly(Func<Simulator, SequentialRun> start) =>
        [.. Enumerable.Range(0, Weeks).SelectMany(week => start(Make.Simulator(Design, week)).Samples())];
}
