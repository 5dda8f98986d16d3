using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

public sealed class FeedTests : ActorTest
{
    [Theory]
    [InlineData(Method.Cftp, 7)]
    [InlineData(Method.Cftp, 20_000)]
    [InlineData(Method.Forest, 7)]
    [InlineData(Method.Forest, 20_000)]
    public async Task How_a_feed_is_cut_into_batches_changes_no_sample(Method method, int batchSize)
    {
        var input = Feed(new RunSettings(method, 41));
        var rig = new Rig(Sys, input);

        for (var start = 0; start < 20_000; start += batchSize)
            await rig.Ask<Receipt>(Push(input, start, Math.Min(batchSize, 20_000 - start)));
        await rig.Ask<Done>(new CloseInput());
        var ended = await rig.Ended();

        var expected = (input with { Input = input.Input with { Available = 20_000, Closed = true } }).Expected();
        Assert.True(expected.Samples.Length > 300);
        Assert.Equal(expected.Samples, rig.Samples);
        Assert.Equal(expected.Accounts, ended.Accounts);
    }

    [Fact]
    public async Task A_feed_that_outruns_the_workers_is_refused_until_they_catch_up()
    {
        using var gate = new ManualResetEventSlim();
        var input = Feed(new RunSettings(Method.Cftp, 42));
        var rig = new Rig(Sys, input, work: task =>
            gate.Wait(Rig.Patience) ? BlockRunner.Run(task, input.Source) : throw new TimeoutException()
        );
        await rig.Ask<Receipt>(Push(input, 0, FeedWriter.Backlog));
        var more = Push(input, FeedWriter.Backlog, 10);

        Assert.Equal(RefusalKind.Backlog, (await rig.Ask<Refusal>(more)).Kind);
        Assert.Equal(FeedWriter.Backlog, (await rig.Ask<RunView>(new GetRun())).Backlog);
        gate.Set();

        Assert.Null(await FeedClient.Push(rig.Run, more, CancellationToken.None));
        await rig.When(view => view.Progress.Committed == FeedWriter.Backlog + 10);
        Assert.Null(rig.Store.ReadComparisons("run", 0, 1));
    }

    [Theory]
    [InlineData(Method.Cftp, 1)]
    [InlineData(Method.Cftp, 4)]
    [InlineData(Method.Forest, 1)]
    public async Task The_estimate_counts_each_acknowledged_comparison_once_whatever_the_workers_have_done(
        Method method,
        int lanes
    )
    {
        var input = Feed(new RunSettings(method, 43) { Lanes = lanes });
        var rig = new Rig(Sys, input);

        for (var pushed = 1000; pushed <= 60_000; pushed += 1000)
        {
            await rig.Ask<Receipt>(Push(input, pushed - 1000, 1000));
            var learned = await rig.Ask<Learned>(new GetLearned());
            Assert.Equal((pushed, pushed), (learned.Number, learned.Counts.Total));
        }
    }

    [Fact]
    public void A_stream_batch_that_is_sent_twice_counts_once()
    {
        var input = Feed(new RunSettings(Method.Cftp, 44));
        var store = new Storage.MemoryStore();
        store.Create(input.Spec with { Sources = ["nats:VOTES"] }, input.Input, input.Names);
        var writer = new FeedWriter(store, store.Claim("run", "node"));
        var push = Push(input, 0, 10) with { Mark = new FeedMark("nats:VOTES") { Position = 10 } };

        Assert.Equal(
            [new Receipt(10, 0), new Receipt(0, 0, Replayed: true)],
            writer.Write([push, push], new RunProgress())
        );

        Assert.Equal((10, 10), (writer.Feed.Input.Available, writer.Feed.Marks[0].Position));
    }

    [Fact]
    public void A_new_kind_of_feed_needs_only_its_reader()
    {
        var input = Feed(new RunSettings(Method.Cftp, 45));
        var store = new Storage.MemoryStore();
        store.Create(input.Spec with { Sources = ["counting:3"] }, input.Input, input.Names);
        var feeds = new FeedCatalog([new CountingFeed()], (body, _) => Push(input, 0, body[0]).Batch);
        var services = new LocalSystem(Sys, store, 1).Services with { Feeds = feeds };

        Sys.ActorOf(Props.Create<Supervision.RunActor>("run", services, (IActorContext _) => { }));

        Assert.True(SpinWait.SpinUntil(() => services.Board.Find("run")?.Feed.Marks[0].Position == 3, Rig.Patience));
        var feed = services.Board.Find("run")!.Feed;
        Assert.Equal(1 + 2 + 3, feed.Input.Available);
        Assert.Equal("after 3", feed.Marks[0].Checkpoint);
    }

    [Fact]
    public async Task A_message_that_the_run_refuses_costs_no_other_in_its_batch()
    {
        var stored = new List<string>();
        var run = CreateTestProbe();
        run.SetAutoPilot(
            new Akka.TestKit.DelegateAutoPilot(
                (sender, message) =>
                {
                    var names = ((Push)message).Batch.Names;
                    var isRefused = names.Contains("3");
                    stored.AddRange(isRefused ? [] : names);
                    sender.Tell(isRefused ? Refusals.TooManyItems : new Receipt(0, 0));
                    return Akka.TestKit.AutoPilot.KeepRunning;
                }
            )
        );
        static FeedBatch Parse(byte[] body, Action<Core.Faults.Fault> _) => new([$"{body[0]}"], Block.Empty, null, 0);
        var mark = new FeedMark("counting:5");
        var intake = new FeedIntake(mark, run, Parse, new FeedLog(Sys.Log, "run", mark), () => null);

        await intake.Take([.. Enumerable.Range(1, 5).Select(n => new FeedMessage(n, "", [(byte)n]))], default);

        Assert.Equal(["1", "2", "4", "5"], stored);
        Assert.Equal((5, 1), (intake.Mark.Position, intake.Mark.Malformed));
    }

    [Fact]
    public void Batches_join_under_one_numbering()
    {
        var joined = Renumbering.Join([
            new FeedBatch(["a", "b"], Block.OfPairs(new[] { 0, 1 }), null, 1),
            new FeedBatch(["c", "b", "a"], Block.OfSets(new[] { 0, 1, 2 }, new[] { 0, 3 }), [true], 2),
        ]);

        Assert.Equal("abcba", string.Concat(joined.Rows.Members.ToArray().Select(id => joined.Names[id])));
        Assert.Equal([false, true], joined.IsRanking!);
        Assert.Equal(3, joined.Skipped);
    }

    internal static Case Feed(RunSettings settings)
    {
        var simulated = Case.Simulated("sim:complete,items=5", settings);
        return simulated with
        {
            Spec = simulated.Spec with { Kind = InputKind.Feed, Sources = [RunSpec.Pushed] },
            Input = new RunInput(0, 0, 5, Closed: false),
        };
    }

    internal static Push Push(Case input, int start, int count) =>
        new(new FeedBatch(input.Names, input.Source.Read(start, count), null, 0));

    private sealed class CountingFeed : IFeed
    {
        public string Kind => "counting";

        public string Usage => "counting:LAST";

        public Core.Faults.Fault? NotSetUp => null;

        public bool IsName(string name) => byte.TryParse(name, out _);

        public async Task Read(string name, FeedIntake intake, CancellationToken stop)
        {
            var last = byte.Parse(name, System.Globalization.CultureInfo.InvariantCulture);
            for (var number = intake.Mark.Position + 1; number <= last; number++)
                await intake.Take([new FeedMessage(number, $"after {number}", [(byte)number])], stop);
        }
    }
}
