using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Tests.Runs;

public sealed class AccountsTests
{
    [Theory]
    [InlineData(Method.Cftp, 1)]
    [InlineData(Method.Cftp, 4)]
    [InlineData(Method.Forest, 1)]
    [InlineData(Method.Paper, 1)]
    [InlineData(Method.Direct, 4)]
    public void A_budget_holds_to_the_comparison_and_none_is_used_twice(Method method, int lanes)
    {
        foreach (var budget in new[] { 1, 2, 17, 100, 1_001, 30_011 })
        {
            var simulator = Make.Simulator("valley,items=5");
            var run = simulator.Run(new RunSettings(method, budget) { Budget = budget, Lanes = lanes });
            var samples = run.Samples().Count();
            var accounts = run.State.Accounts;
            Assert.Equal(RunStatus.BudgetExhausted, run.State.Status);
            Assert.Equal(budget, accounts.Learning + accounts.Sampling);
            Assert.Equal(samples, run.State.SampleCount);
            Assert.Equal(run.State.Cursor, accounts.Read);
            Assert.InRange(accounts.Unused, 0, lanes == 1 ? 0 : budget);

            // The learner sees each used comparison once, so a comparison used twice would show in its counts.
            Assert.Equal(budget, run.State.Counts.Total);
            if (lanes == 1)
                Assert.Equal(simulator.Counts(budget).Counts.ToArray(), run.State.Counts.Counts.ToArray());
        }
    }

    [Theory]
    [MemberData(nameof(ExactnessTests.Methods), MemberType = typeof(ExactnessTests))]
    public void The_accounts_of_a_file_add_up_whether_it_is_used_up_or_not(Method method)
    {
        foreach (var count in new long?[] { null, 3 })
        {
            var table = Make.Simulator("complete,items=4").Table(5_000);
            var run = SequentialRun.OfTable(table, new RunSettings(method, 1) { Count = count }, skipped: 7);
            var samples = run.Samples().Count();
            var accounts = run.State.Accounts;
            Assert.Equal((5_007, 7), (accounts.Read, accounts.Skipped));
            Assert.Equal(count is null ? RunStatus.InputExhausted : RunStatus.Completed, run.State.Status);
            Assert.True(count is null ? accounts.Unused == 0 && samples > 3 : accounts.Unused > 4_000 && samples == 3);
        }
    }

    [Theory]
    [MemberData(nameof(ExactnessTests.Methods), MemberType = typeof(ExactnessTests))]
    public void Data_that_cannot_give_a_sample_end_without_one(Method method)
    {
        var unlinked = new ComparisonTable(4, Block.OfPairs(new[] { 0, 1, 1, 0, 2, 3, 3, 2 }), [900, 900, 900, 900]);
        var twoUnbeaten = new ComparisonTable(3, Block.OfPairs(new[] { 0, 1, 2, 1 }), [900, 900]);
        ComparisonTable[] tables = [unlinked, twoUnbeaten, new(2, Block.Empty)];
        foreach (var run in tables.Select(table => SequentialRun.OfTable(table, new RunSettings(method, 1))))
        {
            Assert.Empty(run.Samples());
            Assert.Equal(RunStatus.InputExhausted, run.State.Status);
        }
    }

    [Fact]
    public void The_block_size_changes_no_sample_of_one_coupling_lane()
    {
        var simulator = Make.Simulator("valley,items=7");
        int[] Samples(int? blockSize) =>
            [.. simulator.Run(new RunSettings(Method.Cftp, 1) { Count = 200, BlockSize = blockSize }).Samples()];
        Assert.Equal(Samples(null), Samples(13));
    }
}
