using DistributedSampler.Actors.Supervision;

namespace DistributedSampler.Actors.Tests;

public sealed class StartQueueTests : ActorTest
{
    [Fact]
    public void A_run_that_is_asked_for_goes_first()
    {
        var queue = new StartQueue();
        var others = Enumerable.Range(0, 2 * StartQueue.AtOnce).Select(_ => CreateTestProbe().Ref).ToList();
        others.ForEach(queue.Join);
        queue.Join(TestActor);

        queue.Hurry(TestActor);
        queue.Leave(others[0]);

        ExpectMsg<StartQueue.Turn>(Rig.Patience);
    }
}
