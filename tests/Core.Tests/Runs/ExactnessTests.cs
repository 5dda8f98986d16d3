using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Coupling;
using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Runs;

/// <summary>
/// Whole runs against the true law. The biased samplers at the end get as many samples, and fail the same checks.
/// </summary>
public sealed class ExactnessTests
{
    private const int Samples = 50_000;

    private static readonly Simulator Path = Make.Simulator("path,weights=0.6:0.3:0.1");
    private static readonly double[] Four = [0.45, 0.1, 0.3, 0.15];

    public static TheoryData<Method> Methods => [.. MethodCatalog.Listening];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Blocks_of_30(Method method) =>
        AssertExact(Path.Run(Settings(method) with { BlockSize = 30 }), Path.Truth());

    [Theory]
    [InlineData(Method.Cftp)]
    [InlineData(Method.Paper)]
    [InlineData(Method.Direct)]
    public void Eight_lanes_with_blocks_shorter_than_an_attempt(Method method)
    {
        var settings = Settings(method) with { Lanes = 8, BlockSize = method == Method.Paper ? 20 : 4 };
        AssertExact(Path.Run(settings), Path.Truth());
    }

    [Theory]
    [InlineData(Method.Cftp)]
    [InlineData(Method.Forest)]
    [InlineData(Method.Paper)]
    public void Wrong_weights(Method method)
    {
        var state = Path.Run(Settings(method)).State;
        var batches = Scenarios.Drive(ref state, Path, epoch => epoch with { LogWeights = [-1.5, 0, -0.3] });
        SampleChecks.AssertFollows([.. batches.SelectMany(batch => batch.Items)], Path.Truth());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_file_sorted_by_winner(Method method)
    {
        var counts = Path.Counts(method == Method.Paper ? 1_200_000 : 500_000);
        var sorted = Make.Block(
            counts.Rows.Rows().SelectMany((row, i) => Enumerable.Repeat(row, (int)counts.Counts[i]))
        );
        AssertExact(SequentialRun.OfTable(new ComparisonTable(3, sorted), Settings(method)), Path.Truth());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_table_of_counts(Method method)
    {
        var counts = Path.Counts(1_200_000);
        var table = new ComparisonTable(3, counts.Rows, [.. counts.Counts.ToArray().Select(count => (long)count)]);
        AssertExact(SequentialRun.OfTable(table, Settings(method)), Path.Truth());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Sets_of_mixed_sizes(Method method)
    {
        int[][] sets =
        [
            [0, 1],
            [0, 1, 2, 3],
            [1, 2, 3],
            [2, 3],
        ];
        var table = new ComparisonTable(4, Scenarios.Choices(Four, 900_000, (row, _) => sets[row % 4]));
        AssertExact(SequentialRun.OfTable(table, Settings(method)), Four);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Rankings(Method method)
    {
        var table = Scenarios.Rankings(Four, 500_000, seed: 1, [0, 1, 2, 3], [0, 1, 3]);
        AssertExact(SequentialRun.OfTable(table, Settings(method)), Four);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Cftp_when_the_winner_stays_on(int lanes)
    {
        var games = Scenarios.Choices(Four, 700_000, (row, winner) => [winner, (winner + 1 + (row % 3)) % 4]);
        var settings = Settings(Method.Cftp) with { Lanes = lanes, BlockSize = 30 };
        AssertExact(SequentialRun.OfTable(new ComparisonTable(4, games), settings, keepOrder: true), Four);
    }

    [Theory]
    [InlineData(Method.Forest, "complete,items=64")]
    [InlineData(Method.Forest, "valley,items=9")]
    [InlineData(Method.Forest, "star,items=30")]
    [InlineData(Method.Forest, "grid,items=16")]
    [InlineData(Method.Cftp, "valley,items=9")]
    [InlineData(Method.Cftp, "complete,items=24")]
    public void Larger_designs_with_tuned_weights(Method method, string spec)
    {
        var simulator = Make.Simulator(spec);
        AssertExact(simulator.Run(Settings(method)), simulator.Truth());
    }

    [Fact]
    public void Forest_is_exact_when_the_input_runs_out_after_a_few_samples()
    {
        static IEnumerable<int> ShortRun(int seed)
        {
            var table = new ComparisonTable(3, Path.Read(40L * seed, 40));
            return SequentialRun.OfTable(table, new RunSettings(Method.Forest, seed)).Samples();
        }

        SampleChecks.AssertFollows([.. Enumerable.Range(0, 6_000).SelectMany(ShortRun)], Path.Truth());
    }

    [Fact]
    public void Taking_the_first_of_eight_racing_workers_is_caught()
    {
        var kernel = new CouplingKernel(new Weights(new double[3]), rejectEarly: false);
        var coins = new SeededCoins(1, 0);
        (int Used, int Sample) Race(long start)
        {
            kernel.Begin(0, coins);
            return (kernel.Advance(Path.Read(start, 40), 0, start, coins), kernel.Labels[0]);
        }

        int FirstToEnd(int race) =>
            Enumerable.Range(8 * race, 8).Select(worker => Race(40L * worker)).MinBy(end => end.Used).Sample;
        SampleChecks.AssertRejected([.. Enumerable.Range(0, Samples).Select(FirstToEnd)], Path.Truth());
    }

    [Fact]
    public void Dropping_attempts_at_the_ends_of_blocks_is_caught()
    {
        var kernel = new CouplingKernel(new Weights(new double[3]), rejectEarly: false);
        var coins = new SeededCoins(1, 0);
        var samples = new List<int>();
        for (var start = 0L; samples.Count < Samples; start += 20)
        {
            var block = Path.Read(start, 20);
            var used = 0;
            while (used < block.Count)
            {
                kernel.Begin(0, coins);
                used += kernel.Advance(block, used, start, coins);
                if (kernel.HasCoalesced)
                    samples.Add(kernel.End(0, coins));
            }
        }

        SampleChecks.AssertRejected(samples, Path.Truth());
    }

    [Fact]
    public void Learning_from_the_block_being_sampled_is_caught()
    {
        var samples = new List<int>();
        for (var start = 0L; samples.Count < Samples; start += 30)
        {
            var block = Path.Read(start, 30);
            var estimate = Fitter.Fit(WinCounts.Of(block, 3), new FitterOptions { Prior = 0.1 });
            var kernel = new ForestKernel(new Weights(estimate.LogStrengths), 3, ForestVersion.Second);
            samples.AddRange(kernel.PlayOut(block, 15, new SeededDealer(1, start)).Where(outcome => outcome >= 0));
        }

        SampleChecks.AssertRejected(samples, Path.Truth());
    }

    [Fact]
    public void Samples_that_repeat_are_caught_although_their_law_is_right()
    {
        int[] exact = [.. Path.Run(Settings(Method.Direct)).Samples()];
        int[] sticky = [.. exact.Select((sample, i) => i % 10 == 9 ? exact[i - 1] : sample)];
        Assert.InRange(SampleChecks.IndependencePValue(sticky, Path.Truth()), 0, SampleChecks.FalseAlarmRate);
    }

    private static RunSettings Settings(Method method) => new(method, Seed: 1) { Count = Samples };

    private static void AssertExact(SequentialRun run, double[] truth)
    {
        int[] samples = [.. run.Samples()];
        Assert.InRange(samples.Length, run.State.Settings.Method == Method.Paper ? Samples / 4 : Samples, Samples);
        SampleChecks.AssertFollows(samples, truth);
    }
}
