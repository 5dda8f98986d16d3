using System.Collections.Concurrent;
using Akka.Actor;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Actors.Tests;

/// <summary>A real SQLite store and journal, interrupted at each step of a commit.</summary>
public sealed class RecoveryTests : ActorTest
{
    private readonly TempFolder _folder;
    private readonly SqlStore _store;

    public RecoveryTests()
        : this(new TempFolder()) { }

    private RecoveryTests(TempFolder folder)
        : base(AkkaSettings.Durable(Database.At(folder.Path)))
    {
        _folder = folder;
        _store = new SqlStore(Database.At(folder.Path));
        Schema.Ensure(_store.Database);
    }

    [Fact]
    public void Many_runs_start_a_few_at_a_time_even_when_some_fail_or_are_missing()
    {
        const int Runs = 40;
        var input = FeedTests.Feed(new RunSettings(Method.Cftp, 1));
        var crowds = new ConcurrentQueue<int>();
        var claiming = 0;
        void ClaimSlowly()
        {
            crowds.Enqueue(Interlocked.Increment(ref claiming));
            Thread.Sleep(20);
            Interlocked.Decrement(ref claiming);
            if (crowds.Count <= 2 * StartQueue.AtOnce)
                throw new StoreException("The store is unavailable: on purpose.");
        }

        var store = new FaultyStore(_store) { BeforeClaim = ClaimSlowly };
        var services = new LocalSystem(Sys, store, 1).Services;

        foreach (var id in Enumerable.Range(0, Runs).Select(number => $"{number}"))
        {
            store.Create(input.Spec with { Id = id }, input.Input, input.Names);
            Sys.ActorOf(Props.Create<RunActor>(id, services, (IActorContext _) => { }));
            Sys.ActorOf(Props.Create<RunActor>($"missing{id}", services, (IActorContext _) => { }));
        }

        bool AreAllAwake() => services.Board.Views.Count(view => view.Paused is null) == Runs;
        Assert.True(SpinWait.SpinUntil(AreAllAwake, Rig.Patience));
        Assert.InRange(crowds.Max(), 1, StartQueue.AtOnce);
    }

    [Theory]
    [InlineData(Method.Cftp)]
    [InlineData(Method.Forest)]
    public async Task A_failure_at_any_step_of_a_commit_changes_no_sample(Method method)
    {
        var input = Case.Simulated(
            "sim:complete,items=5",
            new RunSettings(method, 51)
            {
                Lanes = 4,
                BlockSize = 100,
                Count = 3000,
            }
        );
        var store = new FaultyStore(
            _store,
            (Write.Journal, Fault.None),
            (Write.Journal, Fault.Before),
            (Write.Journal, Fault.None),
            (Write.Journal, Fault.After),
            (Write.Journal, Fault.None),
            (Write.Release, Fault.After),
            (Write.Snapshot, Fault.After)
        );

        // Only a few blocks get done for each step of the script, so the run cannot end before its last fault but one.
        var rig = new Rig(Sys, input, store: store, work: task =>
        {
            SpinWait.SpinUntil(
                () => store.Played >= 6 || task.Cut.Number < 20 * (store.Played + store.Claims),
                Rig.Patience
            );
            return BlockRunner.Run(task, input.Source);
        });
        var ended = await rig.Ended();

        Assert.Equal(
            4,
            rig.Failures.Count(failure => failure.Message.Contains("on purpose", StringComparison.Ordinal))
        );
        Assert.Equal(input.Expected().Samples, rig.Samples);
        Assert.Equal(input.Expected().Accounts, ended.Accounts);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_push_whose_fate_is_unknown_counts_once_when_it_is_sent_again(bool wasStored)
    {
        var input = FeedTests.Feed(new RunSettings(Method.Cftp, 52));
        var rig = new Rig(
            Sys,
            input,
            store: new FaultyStore(_store, (Write.Feed, wasStored ? Fault.After : Fault.Before))
        );
        var push = FeedTests.Push(input, 0, 500) with { Key = "k", Digest = "d" };

        Assert.Equal(RefusalKind.Unavailable, (await rig.Ask<Refusal>(push)).Kind);
        var reply = await Rig.AskUntilAvailable(rig.Run, push);

        Assert.Equal(new Receipt(500, 0, Replayed: wasStored), reply);
        Assert.Equal(500, (await rig.Ask<Learned>(new GetLearned())).Counts.Total);
    }

    [Fact]
    public async Task The_journal_and_the_used_comparisons_are_trimmed_as_a_run_goes()
    {
        var input = FeedTests.Feed(new RunSettings(Method.Cftp, 53));
        var rig = new Rig(Sys, input, store: _store);
        long Rows(string table) =>
            _store.Database.Read(connection => connection.ExecuteScalar<long>($"SELECT count(*) FROM {table}"));

        // Each change of items is a commit of its own.
        for (var commit = 0; commit < 250; commit++)
        {
            await rig.Ask<Receipt>(FeedTests.Push(input, commit * 100, 100));
            await rig.Ask<Done>(new ChooseItems(input.Names));
        }

        await rig.When(view => view.Backlog == 0);
        Assert.InRange(Rows("journal"), 1, 110);
        Assert.InRange(Rows("snapshot"), 1, 2);
        Assert.Equal(0, Rows("comparisons"));
    }

    [Fact]
    public void An_owner_cannot_write_once_another_has_claimed_the_run()
    {
        var input = FeedTests.Feed(new RunSettings(Method.Cftp, 54));
        _store.Create(input.Spec, input.Input, input.Names);
        var old = _store.Claim("run", "a").Term;
        var current = _store.Claim("run", "b").Term;
        var release = new Release(new RunProgress { SampleCount = 1 }, [new SampleBatch(1, 0, [3])], []);

        Assert.Throws<StoreException>(() => _store.Release(old, release));
        Assert.Throws<StoreException>(() =>
            _store.Append(old, new Addition(new FeedState(input.Input, []), Block.Empty, [], []))
        );
        Assert.Empty(_store.ReadSamples("run", 0, 10));
        _store.Release(current, release);
        Assert.Equal([3], Assert.Single(_store.ReadSamples("run", 0, 10)).Items);
    }

    [Fact]
    public async Task An_idle_owner_takes_up_what_a_former_one_stored_behind_its_back()
    {
        var input = FeedTests.Feed(new RunSettings(Method.Cftp, 56));
        var rig = new Rig(Sys, input, store: _store);
        await rig.Ask<Done>(new ChooseItems(input.Names));

        var closed = new FeedState(input.Input with { Closed = true }, []);
        _store.Append(_store.Claim("run", "thawed").Term, new Addition(closed, Block.Empty, [], []));
        rig.Run.Tell(new Supervision.RunActor.CheckOwner(), TestActor);

        Assert.Equal(RunStatus.InputExhausted, (await rig.Ended()).Progress.Status);
    }

    [Theory]
    [InlineData(0, 30_000)]
    [InlineData(8191, 2)]
    [InlineData(19_999, 5000)]
    [InlineData(24_999, 5)]
    public void Samples_are_paged_across_rows_and_epochs(int after, int limit)
    {
        var input = FeedTests.Feed(new RunSettings(Method.Cftp, 55));
        _store.Create(input.Spec, input.Input, input.Names);
        SampleBatch Batch(int first, int count, int epoch) => new(first, epoch, [.. Enumerable.Range(first, count)]);
        _store.Release(
            _store.Claim("run", "a").Term,
            new Release(new RunProgress(), [Batch(1, 100, 0), Batch(101, 19_900, 0), Batch(20_001, 5000, 1)], [])
        );

        var page = _store
            .ReadSamples("run", after, limit)
            .SelectMany(batch => batch.Items.Select((item, i) => (batch.First + i, item, batch.Epoch)));

        Assert.Equal(
            Enumerable
                .Range(1, 25_000)
                .Skip(after)
                .Take(limit)
                .Select(number => ((long)number, number, number > 20_000 ? 1 : 0)),
            page
        );
    }

    [Fact]
    public void A_store_of_a_later_release_is_refused()
    {
        _store.Database.Write(connection => connection.Execute("UPDATE store_version SET version = version + 1"));

        Assert.Contains(
            "Upgrade dsampler",
            Assert.Throws<InvalidInputException>(() => Schema.Ensure(_store.Database)).Message,
            StringComparison.Ordinal
        );
    }

    protected override void AfterAll()
    {
        Shutdown();
        _store.Database.Dispose();
        _folder.Dispose();
    }
}
