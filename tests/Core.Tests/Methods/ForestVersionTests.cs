using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Core.Tests.Methods;

public sealed class ForestVersionTests
{
    /// <summary>
    /// The last of 3,000 samples, which every epoch before them bears on. Those of the first version were printed by the
    /// release of stored format 1. When a row fails, mend the code or add a version.
    /// </summary>
    [Theory]
    [InlineData(0, "complete,items=64", "21 49 32 3 28 5 17 20 6 20 1 20")]
    [InlineData(0, "valley,items=11", "0 2 0 0 2 10 10 1 0 10 10 10")]
    [InlineData(0, "complete,items=12,set=4", "2 9 0 2 1 9 1 2 6 4 0 6")]
    [InlineData(1, "complete,items=64", "7 29 23 27 26 12 4 5 5 8 8 30")]
    [InlineData(1, "valley,items=11", "0 8 1 10 0 3 10 9 10 2 0 1")]
    [InlineData(1, "complete,items=12,set=4", "2 0 3 0 6 3 5 2 2 0 1 5")]
    public void A_stored_version_gives_the_samples_that_it_always_has(int version, string spec, string last)
    {
        var simulator = new Simulator(SimulationSpec.Parse($"sim:{spec}"), seed: 7);
        var settings = new RunSettings(Method.Forest, 7) { Count = 3_000, ForestVersion = (ForestVersion)version };
        Assert.Equal(last, string.Join(' ', simulator.Run(settings).Samples().TakeLast(12)));
    }

    [Theory]
    [InlineData("star,items=9")]
    [InlineData("complete,items=7,set=4")]
    public void A_block_is_tuned_on_its_sets_and_never_on_their_results(string spec)
    {
        var simulator = Make.Simulator(spec);
        var block = simulator.Read(0, 2_000);
        var otherResults = Make.Block(block.Rows().Select(set => set.WonBy(set.Max())));
        var epoch = new Epoch(0, EpochKind.Forest, Start: 500, block.Count, block.Count)
        {
            Items = [.. Enumerable.Range(0, simulator.Spec.ItemCount)],
            LogStrengths = simulator.LogProbabilities,
            BlocksTune = true,
        };

        var (logWeights, stopRate) = ForestMethod.TuningFor(epoch, block);
        var other = ForestMethod.TuningFor(epoch, otherResults);
        Assert.Equal(logWeights, other.LogWeights);
        Assert.Equal(stopRate, other.StopRate);

        var otherSets = Make.Block(block.Rows().Where((set, row) => row % 4 == 0 || !set.Contains(1)));
        Assert.NotEqual(stopRate, ForestMethod.TuningFor(epoch, otherSets).StopRate);
    }
}
