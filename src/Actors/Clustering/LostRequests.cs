using System.Diagnostics.CodeAnalysis;

namespace DistributedSampler.Actors.Clustering;

/// <summary>
/// A request that went to a node which is then removed will never be answered. Its client should hear so when the run
/// can be had elsewhere, and not only when the request's time is up.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Its source holds nothing until it is given up.")]
internal sealed class LostRequests
{
    /// <summary>For requests that went to other nodes, since nothing tells which those are.</summary>
    private static readonly TimeSpan TimeToAnswer = TimeSpan.FromMilliseconds(500);

    private CancellationTokenSource _sentSoFar = new();

    /// <summary>For a request that is sent now.</summary>
    public CancellationToken GivenUp => Volatile.Read(ref _sentSoFar).Token;

    public void AfterRemoval() => Interlocked.Exchange(ref _sentSoFar, new()).CancelAfter(TimeToAnswer);
}
