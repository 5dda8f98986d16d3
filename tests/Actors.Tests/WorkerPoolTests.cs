using Akka.Actor;
using Akka.TestKit;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Workers;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

public sealed class WorkerPoolTests : ActorTest
{
    private static readonly BlockTask AnyTask = new(
        new RunSettings(Method.Cftp, 1),
        new Epoch(0, EpochKind.WarmUp, 0, 1, 1),
        new Cut(0, 0, 1, 0, 1, 2, true, false),
        null
    );

    [Fact]
    public async Task It_pulls_one_task_more_than_it_has_workers_and_another_for_each_result()
    {
        using var gate = new SemaphoreSlim(0);
        var pool = Pool(workers: 2, () => gate.Wait(Rig.Patience));

        pool.Tell(new WorkWaiting(), TestActor);
        for (var id = 1; id <= 3; id++)
            pool.Tell(LeaseFor(await ExpectMsgAsync<PullWork>(), id), TestActor);

        // The pool answers in order, so a fourth pull would come before this report.
        pool.Tell(new GetPoolReport(), TestActor);
        await ExpectMsgAsync<PoolReport>();
        gate.Release();
        await ExpectMsgAsync<LeaseDone>();
        await ExpectMsgAsync<PullWork>();
        gate.Release(2);
    }

    [Fact]
    public async Task A_run_with_endless_work_does_not_starve_another()
    {
        var pool = Pool(workers: 1, () => { });
        var greedy = CreateTestProbe();
        var modest = CreateTestProbe();
        greedy.SetAutoPilot(
            new DelegateAutoPilot(
                (sender, message) =>
                {
                    if (message is PullWork pull)
                        sender.Tell(LeaseFor(pull, pull.Ticket), greedy);
                    return AutoPilot.KeepRunning;
                }
            )
        );
        pool.Tell(new WorkWaiting(), greedy);
        await greedy.FishForMessageAsync(message => message is LeaseDone);

        pool.Tell(new WorkWaiting(), modest);
        var first = await modest.ExpectMsgAsync<PullWork>();
        pool.Tell(LeaseFor(first, 1), modest);

        Assert.Equal(first.Ticket + 2, (await modest.FishForMessageAsync<PullWork>(_ => true)).Ticket);
        pool.Tell(new WorkerPool.StopPulling());
    }

    [Fact]
    public async Task A_supervisor_that_never_answers_does_not_hold_the_pool_for_good()
    {
        var pool = Pool(workers: 1, () => { });
        var silent = CreateTestProbe();
        pool.Tell(new WorkWaiting(), silent);
        await silent.ExpectMsgAsync<PullWork>();

        pool.Tell(new WorkWaiting(), TestActor);

        await ExpectMsgAsync<PullWork>();
    }

    [Fact]
    public async Task A_failure_is_reported_and_the_worker_goes_on()
    {
        var calls = 0;
        var pool = Pool(workers: 1, () => Assert.NotEqual(1, ++calls));

        pool.Tell(LeaseFor(new PullWork(0), 1), TestActor);
        pool.Tell(LeaseFor(new PullWork(0), 2), TestActor);

        Assert.Equal(1, (await ExpectMsgAsync<LeaseFailed>()).Id);
        Assert.Equal(2, (await ExpectMsgAsync<LeaseDone>()).Id);
    }

    private static Lease LeaseFor(PullWork pull, long id) => new(pull.Ticket, id, "run", "", AnyTask);

    private IActorRef Pool(int workers, Action work)
    {
        BlockResult Work(Lease lease)
        {
            work();
            return new BlockResult(0, 1, 1, [], null, WinCounts.Empty);
        }

        var services = new LocalSystem(Sys, new MemoryStore(), 0).Services;
        return Sys.ActorOf(WorkerPool.Props(services, workers, work: Work));
    }
}
