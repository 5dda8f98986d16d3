using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Actors.Tests;

/// <summary>Fit and independence through the actors. Each case has a false-alarm rate of 2 in 100,000 seeds.</summary>
public sealed class ExactnessTests : ActorTest
{
    private const string Path = "sim:path,items=3,weights=0.6:0.3:0.1";

    public static TheoryData<Method> Methods { get; } = [.. MethodCatalog.Listening];

    [Theory]
    [MemberData(nameof(Methods))]
    public Task Samples_follow_D_with_wrong_weights(Method method)
    {
        var input = Case.Simulated(Path, new RunSettings(method, 21) { Lanes = 8, Count = 30_000 });
        return AssertFollows(input, task =>
            BlockRunner.Run(task with { Epoch = task.Epoch with { LogWeights = [-1.5, 0, -0.4] } }, input.Source)
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public Task Samples_follow_D_with_blocks_of_30(Method method) =>
        AssertFollows(
            Case.Simulated(
                Path,
                new RunSettings(method, 22)
                {
                    Lanes = 8,
                    BlockSize = 30,
                    Count = 20_000,
                }
            )
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public Task Samples_follow_D_from_a_file_sorted_by_winner(Method method)
    {
        var simulated = Case.Simulated(Path, new RunSettings(method, 23));
        var rows = simulated.Source.Read(0, 400_000);
        var sorted = new BlockBuilder();
        foreach (var row in Enumerable.Range(0, rows.Count).OrderBy(row => rows[row][0]))
            sorted.Add(rows[row]);
        return AssertFollows(Case.OfRows(sorted.Build(), simulated.Truth, simulated.Spec.Settings));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public Task Samples_follow_D_with_mixed_set_sizes(Method method)
    {
        var mixed = new BlockBuilder();
        var parts = Enumerable
            .Range(2, 3)
            .Select(size => Case.Simulated($"sim:complete,items=5,set={size}", new RunSettings(method, 24 + size)))
            .ToList();
        parts.ForEach(part => mixed.Add(part.Source.Read(0, 150_000)));
        return AssertFollows(Case.OfRows(mixed.Build(), parts[0].Truth, new RunSettings(method, 24)));
    }

    [Fact]
    public Task Cftp_follows_D_when_the_winner_stays_on()
    {
        double[] truth = [0.5, 0.25, 0.15, 0.1];
        var rows = new BlockBuilder();
        var random = Xoshiro.For(25, Purpose.Simulation);
        var champion = 0;
        while (rows.Count < 400_000)
        {
            var challenger = (champion + 1 + random.Below(3)) % 4;
            var holds = random.NextUnit() * (truth[champion] + truth[challenger]) < truth[champion];
            var loser = holds ? challenger : champion;
            champion = holds ? champion : challenger;
            rows.AddPair(champion, loser);
        }

        return AssertFollows(Case.OfRows(rows.Build(), truth, new RunSettings(Method.Cftp, 25), keepOrder: true));
    }

    [Fact]
    public async Task The_same_checks_reject_workers_that_drop_attempts_at_block_ends()
    {
        var input = Case.Simulated(
            Path,
            new RunSettings(Method.Direct, 26)
            {
                Lanes = 8,
                BlockSize = 6,
                Count = 20_000,
            }
        );
        var rig = new Rig(Sys, input, work: task =>
            BlockRunner.Run(task with { Lane = task.Lane! with { Labels = [] } }, input.Source)
        );

        await rig.Ended();

        SampleChecks.AssertRejected(rig.Samples, input.Truth);
    }

    private async Task AssertFollows(Case input, Func<BlockTask, BlockResult>? work = null)
    {
        var rig = new Rig(Sys, input, workers: 3, work);
        await rig.Ended();
        Assert.True(rig.Samples.Count >= 3000, $"{rig.Samples.Count} samples are too few to test.");
        SampleChecks.AssertFollows(rig.Samples, input.Truth);
    }
}
