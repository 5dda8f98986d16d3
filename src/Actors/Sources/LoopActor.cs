using Akka.Actor;
using Akka.Event;

namespace DistributedSampler.Actors.Sources;

/// <summary>
/// Puts an asynchronous loop under supervision: it ends with the actor, and its failure is the actor's.
/// </summary>
internal sealed class LoopActor : ReceiveActor, IDisposable
{
    private readonly CancellationTokenSource _stop = new();

    public LoopActor(Func<ILoggingAdapter, CancellationToken, Task> loop)
    {
        var stop = _stop.Token;
        var log = Context.GetLogger();
        Task.Run(() => loop(log, stop), stop).PipeTo(Self);
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    public void Dispose() => _stop.Dispose();

    protected override void PostStop() => _stop.Cancel();
}
