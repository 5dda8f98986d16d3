using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

/// <summary>The test plays the cluster: its one worker pool, and its majority.</summary>
public sealed class SupervisorTests : ActorTest
{
    private readonly Case _input = Case.Simulated(
        "sim:complete,items=3",
        new RunSettings(Method.Direct, 31) { Count = 5, BlockSize = 10_000 }
    );

    private readonly RunBoard _board = new();

    [Fact]
    public async Task A_result_is_ignored_once_its_lease_has_run_out()
    {
        var store = new MemoryStore();
        Start(store, TimeSpan.FromMilliseconds(1), () => { });
        var (supervisor, late) = await Pull();
        var (_, current) = await Pull();
        Assert.Equal(late.Task.Cut, current.Task.Cut);

        supervisor.Tell(new LeaseDone(late.Id, Do(late) with { Outcomes = [2, 2, 2, 2, 2] }));
        supervisor.Tell(new LeaseDone(current.Id, Do(current)));

        Assert.Equal(_input.Expected().Samples, await Finish(store));
        Assert.True(_board.StaleResults >= 1);
    }

    [Theory]
    [InlineData("majority")]
    [InlineData("journal")]
    public async Task Nothing_is_released_until_the_commit_goes_through(string heldAt)
    {
        using var arrived = new SemaphoreSlim(0);
        using var mayPass = new SemaphoreSlim(0);
        void Hold(string step)
        {
            if (step != heldAt)
                return;
            arrived.Release();
            Assert.True(mayPass.Wait(Rig.Patience));
        }

        var memory = new MemoryStore();
        var store = new FaultyStore(memory) { BeforeJournal = () => Hold("journal") };
        Start(store, TimeSpan.FromDays(1), () => Hold("majority"));

        // The first commit has the plan and the cut. Only a result can cause a second.
        var (supervisor, lease) = await Pull();
        Assert.True(await arrived.WaitAsync(Rig.Patience));
        mayPass.Release();
        var result = Do(lease);
        var samples = result.Outcomes.Where(outcome => outcome >= 0).ToList();
        Assert.NotEmpty(samples);
        supervisor.Tell(new LeaseDone(lease.Id, result));
        Assert.True(await arrived.WaitAsync(Rig.Patience));

        Assert.Empty(memory.ReadSamples("run", 0, 10));
        Assert.Equal(0, _board.Find("run")!.Progress.SampleCount);

        // No more work is done and no other commit passes, so the one that was held had the samples.
        mayPass.Release();
        Assert.True(SpinWait.SpinUntil(() => _board.Find("run")!.Progress.SampleCount > 0, Rig.Patience));
        Assert.Equal(samples, memory.ReadSamples("run", 0, 10).SelectMany(batch => batch.Items));
    }

    private void Start(IRunStore store, TimeSpan leaseTime, Action beforeCommit)
    {
        store.Create(_input.Spec, _input.Input, _input.Names);
        var nodes = new Nodes(TestActor, beforeCommit);
        var services = new RunServices(store, nodes, new SourceCatalog(store), _board) { LeaseTime = leaseTime };
        Sys.ActorOf(Props.Create<RunActor>("run", services, (IActorContext _) => { }));
    }

    private BlockResult Do(Lease lease) => BlockRunner.Run(lease.Task, _input.Source);

    private async Task<(IActorRef Supervisor, Lease Lease)> Pull() => (await TryPull(Rig.Patience))!.Value;

    private async Task<(IActorRef Supervisor, Lease Lease)?> TryPull(TimeSpan patience)
    {
        while (await ReceiveOneAsync(patience) is WorkWaiting)
        {
            var supervisor = LastSender;
            if (await supervisor.Ask<IWireMessage>(new PullWork(0), Rig.Patience) is Lease lease)
                return (supervisor, lease);
        }

        return null;
    }

    private async Task<int[]> Finish(MemoryStore store)
    {
        using var timeout = new CancellationTokenSource(Rig.Patience);
        while (_board.Find("run")!.Progress.Status == RunStatus.Running)
        {
            timeout.Token.ThrowIfCancellationRequested();
            if (await TryPull(TimeSpan.FromMilliseconds(50)) is var (supervisor, lease))
                supervisor.Tell(new LeaseDone(lease.Id, Do(lease)));
        }

        return [.. store.ReadSamples("run", 0, 10).SelectMany(batch => batch.Items)];
    }

    private sealed class Nodes(IActorRef pool, Action beforeCommit) : INodes
    {
        private int _asked;

        public string Self => "test";

        public void TellPools(IWireMessage message, IActorRef sender, int format) => pool.Tell(message, sender);

        public void Send(IActorRef target, IWireMessage message, IActorRef? sender = null) =>
            target.Tell(message, sender);

        /// <summary>The first call is for the claim, and the rest for commits.</summary>
        public Task ConfirmMajority() =>
            Interlocked.Increment(ref _asked) == 1 ? Task.CompletedTask : Task.Run(beforeCommit);
    }
}
