using Akka.Actor;

namespace DistributedSampler.Actors.Sources;

/// <summary>
/// Puts an asynchronous loop under supervision: it ends with the actor, and its failure is the actor's.
/// </summary>
internal sealed class LoopActor : ReceiveActor, IDisposable
{
    private readonly CancellationTokenSource _stop = new();

    public LoopActor(Func<CancellationToken, Task> loop)
    {
        var stop = _stop.Token;
        Task.Run(() => loop(stop), stop).PipeTo(Self);
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    public void Dispose() => _stop.Dispose();

    protected override void PostStop() => _stop.Cancel();
}
