using System.Collections.Concurrent;
using Akka.Actor;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

public sealed class StartQueueTests : ActorTest
{
    private const int Runs = 40;

    [Fact]
    public void Runs_start_a_few_at_a_time_even_when_some_fail_or_are_missing()
    {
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

        var store = new FaultyStore(new MemoryStore()) { BeforeClaim = ClaimSlowly };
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

    [Fact]
    public void A_run_that_is_asked_for_goes_first()
    {
        var queue = new StartQueue();
        var others = Enumerable.Range(0, Runs).Select(_ => CreateTestProbe().Ref).ToList();
        others.ForEach(queue.Join);
        queue.Join(TestActor);

        queue.Hurry(TestActor);
        queue.Leave(others[0]);

        ExpectMsg<StartQueue.Turn>(Rig.Patience);
    }
}
