using Akka.Actor;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Sources;

/// <summary>
/// How a stream in this process feeds a run: one batch at a time, waiting for as long as the workers are behind.
/// </summary>
internal static class FeedClient
{
    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(10);

    /// <summary>Null once the batch is stored; otherwise why the run will never take it.</summary>
    public static async Task<Refusal?> Push(IActorRef run, Push push, CancellationToken cancel)
    {
        while (true)
        {
            var refusal = await run.Ask<IWireMessage>(push, Timeout.InfiniteTimeSpan, cancel) as Refusal;
            if (refusal is not { Kind: RefusalKind.Backlog or RefusalKind.Unavailable })
                return refusal;
            await Task.Delay(RetryTime, cancel);
        }
    }
}
