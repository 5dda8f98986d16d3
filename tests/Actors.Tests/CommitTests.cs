using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Actors.Tests;

/// <summary>What an entry of the journal holds, and what recovery makes of it.</summary>
public sealed class CommitTests
{
    [Theory]
    [InlineData(Method.Forest, "sim:complete,items=64")]
    [InlineData(Method.Cftp, "sim:complete,items=32")]
    public void A_packed_commit_is_much_smaller_and_replays_to_the_same_state(Method method, string design)
    {
        var input = Case.Simulated(design, new RunSettings(method, 1) { BlockSize = 4000 });
        var (plain, packed) = AssertReplays(input, input.Spec.FirstState(input.Input));
        Assert.True(packed < plain / 5, $"{packed} of {plain} bytes");
    }

    [Fact]
    public void A_feed_still_knows_when_it_last_saw_each_item()
    {
        // Item 2 is in the first block alone.
        int[] rows = [2, 0, .. Enumerable.Range(0, 4000).Select(place => ((place / 2) + place) % 2)];
        var settings = new RunSettings(Method.Cftp, 1) { BlockSize = 10 };
        var table = Case.OfRows(Block.OfPairs(rows), [0.4, 0.4, 0.2], settings, keepOrder: true);
        AssertReplays(table, (table.Spec with { Kind = InputKind.Feed }).FirstState(table.Input));
    }

    [Fact]
    public async Task A_run_cancelled_in_the_store_stays_so_and_gains_no_samples_though_its_journal_is_ahead()
    {
        using var folder = new TempFolder();
        using var database = Database.At(folder.Path);
        Schema.Ensure(database);
        var store = new SqlStore(database);
        var input = Case.Simulated("sim:complete,items=4", new RunSettings(Method.Cftp, 1) { BlockSize = 100 });
        store.Create(input.Spec, input.Input, input.Names);
        var services = new RunServices(store, Nodes: null!, new SourceCatalog(store), new RunBoard());
        Task<StateAdvanced> Recover(params PendingCommit[] journal) =>
            new Committer(store.Claim("run", "node"), new WrittenJournal(journal), services).Recover();

        var first = FortyBlocks(input, input.Spec.FirstState(input.Input));
        var second = FortyBlocks(input, first.State);
        var released = (await Recover(first)).Progress;
        Assert.True(second.State.SampleCount > released.SampleCount);
        store.Cancel("run");
        await Recover(first, second);

        var ended = store.Find("run")!.Progress;
        Assert.Equal((RunStatus.Cancelled, released.SampleCount), (ended.Status, ended.SampleCount));
        Assert.Empty(store.ReadSamples("run", released.SampleCount, 10));
        Assert.Empty(store.ListAwake());
    }

    private static PendingCommit FortyBlocks(Case input, RunState first)
    {
        var pending = new PendingCommit(first);
        while (pending.Events.Count(happened => happened is BlockCommitted) < 40)
        {
            var state = pending.State;
            if (RunDecisions.Next(state) is { } decided)
                pending.Apply(decided);
            else if (RunDecisions.NeedsPlan(state))
                pending.Apply(new EpochPlanned(EpochPlanner.Plan(state)));
            else
                pending.Apply(new BlockCommitted(BlockRunner.Run(state.TaskFor(state.Pending[0]), input.Source)));
        }

        return pending;
    }

    /// <summary>Returns the sizes of an entry before and after packing.</summary>
    private static (int Plain, int Packed) AssertReplays(Case input, RunState first)
    {
        var pending = FortyBlocks(input, first);
        var entry = Wire.Encode(CommitPacking.Of(pending.Events, pending.State));
        var replayed = new PendingCommit(first);
        Wire.Decode<Commit>(entry).Events.ForEach(replayed.Apply);
        Assert.Equal(Wire.Encode(new Snapshot(pending.State)), Wire.Encode(new Snapshot(replayed.State)));
        Assert.Equal(
            pending.Samples.SelectMany(batch => batch.Items),
            replayed.Samples.SelectMany(batch => batch.Items)
        );
        return (Wire.SizeOf(new Commit([.. pending.Events])), entry.Length);
    }

    private sealed class WrittenJournal(PendingCommit[] entries) : IJournal
    {
        public Task<History> Recover() =>
            Task.FromResult(new History(null, [.. entries.Select(entry => new Commit([.. entry.Events]))]));

        public Task Append(Commit commit) => throw new NotSupportedException();

        public Task Snapshot(RunState state) => throw new NotSupportedException();
    }
}
