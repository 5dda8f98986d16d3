using System.Runtime.ExceptionServices;
using Akka.Actor;

namespace DistributedSampler.Actors;

internal static class Failures
{
    /// <summary>
    /// Makes the failure of work done off an actor's thread the actor's own, for its parent to handle.
    /// </summary>
    public static void Rethrow(this Status.Failure failure) => ExceptionDispatchInfo.Throw(failure.Unwrap());

    public static Exception Unwrap(this Status.Failure failure) =>
        failure.Cause is AggregateException { InnerException: { } inner } ? inner : failure.Cause;
}
