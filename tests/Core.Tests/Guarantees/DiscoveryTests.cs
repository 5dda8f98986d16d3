using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Tests.Guarantees;

public sealed class DiscoveryTests
{
    private const int Items = 10;
    private const int Feeds = 400;

    /// <summary>The rule aims at 1 miss in 1,000, at which more than 4 come with a chance of 1 in 15,000.</summary>
    [Fact]
    public void A_feed_with_no_list_waits_until_it_is_unlikely_to_have_missed_an_item()
    {
        Assert.InRange(PartialDraws(guarded: true), 0, 4);
        Assert.InRange(PartialDraws(guarded: false), 20, Feeds);
    }

    private static int PartialDraws(bool guarded) =>
        Enumerable.Range(0, Feeds).Count(seed => DrawOne(seed, guarded).FewestItems < Items);

    private static RunState DrawOne(int seed, bool guarded)
    {
        var settings = new RunSettings(Method.Cftp, seed) { Count = 1, GuardsFeed = guarded };
        var start = new RunState(
            settings,
            InputKind.Feed,
            new RunInput(100_000, 0, Items, Closed: false),
            ItemChoice.Open
        );
        var run = new SequentialRun(start, Make.Simulator($"complete,items={Items},ratio=1", seed));
        Assert.Single(run.Samples());
        return run.State;
    }
}
