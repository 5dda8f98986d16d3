using Akka.Actor;

namespace DistributedSampler.Actors;

/// <summary>
/// A run's actors take their threads and their time from the actor system alone, never from Task.Run, Ask or the
/// machine's clock. The fault simulation can then run them on one thread, in an order that a seed decides.
/// </summary>
internal static class ActorContexts
{
    /// <summary>Milliseconds since some fixed moment.</summary>
    public static long Now(this IActorContext context) => context.System.Scheduler.Milliseconds();

    public static long Milliseconds(this IScheduler scheduler) => (long)scheduler.MonotonicClock.TotalMilliseconds;

    /// <summary>Does slow or blocking work while the actor goes on with its mail.</summary>
    public static Task<T> Offload<T>(this IActorContext context, Func<T> work)
    {
        var done = new TaskCompletionSource<T>();
        context.Dispatcher.Schedule(() =>
        {
            try
            {
                done.SetResult(work());
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        });
        return done.Task;
    }

    public static Task<T> Offload<T>(this IActorContext context, Func<Task<T>> work) =>
        context.Offload<Task<T>>(work).Unwrap();

    public static Task Offload(this IActorContext context, Action work) =>
        context.Offload(() =>
        {
            work();
            return true;
        });
}
