using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Runs;

public sealed class FeedTests
{
    private const int Stage = 150_000;

    private static readonly double[] Truth = [0.3, 0.15, 0.1, 0.25, 0.2];

    /// <summary>Three items, then five, then four: item 0 stops appearing and is retired.</summary>
    private static readonly Block Feed = Scenarios.Choices(Truth, 3 * Stage, (row, _) =>
    {
        var (first, size) = (row / Stage) switch
        {
            0 => (0, 3),
            1 => (0, 5),
            _ => (1, 4),
        };
        var one = row % size;
        var other = (one + 1 + (row / size % (size - 1))) % size;
        return [first + one, first + other];
    });

    [Theory]
    [InlineData(Method.Cftp, 1)]
    [InlineData(Method.Cftp, 3)]
    [InlineData(Method.Forest, 1)]
    [InlineData(Method.Direct, 1)]
    [InlineData(Method.Paper, 1)]
    public void Each_epoch_of_a_growing_feed_follows_the_law_on_its_own_items(Method method, int lanes)
    {
        var state = Start(new RunSettings(method, 1) { Lanes = lanes });
        var batches = Grow(ref state, (2 * Stage) + 3_000, step: 750);
        Assert.Equal([0], Waiting.For(state));

        state = state.Apply(new ItemsChosen(new ItemChoice([1, 2, 3, 4], ItemChoice.Nobody))).State;
        batches.AddRange(Grow(ref state, 3 * Stage, step: 750));

        var sets = batches
            .GroupBy(batch => string.Concat(batch.Epoch.Items), batch => batch.Items)
            .ToDictionary(set => set.Key, set => set.SelectMany(items => items).ToArray());
        foreach (var items in new[] { "012", "01234", "1234" })
        {
            int IndexOf(int sample) => items.IndexOf((char)('0' + sample), StringComparison.Ordinal);
            double[] law = [.. items.Select(item => Truth[item - '0'])];
            SampleChecks.AssertFollows([.. sets[items].Select(IndexOf)], law);
        }

        Assert.Equal(state.Committed, state.Counts.Total);
    }

    [Fact]
    public void With_one_lane_the_way_that_input_arrives_changes_no_sample()
    {
        int[] Samples(int step)
        {
            var state = Start(new RunSettings(Method.Cftp, 1));
            return [.. Grow(ref state, 3_000, step).SelectMany(batch => batch.Items)];
        }

        Assert.NotEmpty(Samples(3_000));
        Assert.Equal(Samples(3_000), Samples(1));
    }

    [Fact]
    public void A_required_item_that_is_never_compared_is_named()
    {
        var state = Start(new RunSettings(Method.Cftp, 1)) with
        {
            Choice = new ItemChoice([0, 1, 2, 4], ItemChoice.Nobody),
        };
        state = state.Apply(new InputGrew(new RunInput(1_000, 0, 5, Closed: false))).State;
        Assert.Empty(Scenarios.Drive(ref state, new BlockSource(Feed)));
        Assert.Equal([4], Waiting.For(state));
    }

    private static RunState Start(RunSettings settings) =>
        new(settings, InputKind.Feed, new RunInput(0, 0, 0, Closed: false), ItemChoice.Open);

    private static List<(Epoch Epoch, int[] Items)> Grow(ref RunState state, int to, int step)
    {
        var batches = new List<(Epoch, int[])>();
        for (var available = state.Input.Available + step; available <= to; available += step)
        {
            var input = new RunInput(available, 0, available <= Stage ? 3 : 5, Closed: false);
            state = state.Apply(new InputGrew(input)).State;
            batches.AddRange(Scenarios.Drive(ref state, new BlockSource(Feed)));
        }

        return batches;
    }
}
