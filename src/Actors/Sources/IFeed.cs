using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Actors.Sources;

/// <summary>
/// A kind of feed that a run reads by itself, such as NATS. A new kind is a folder beside this file, and one entry in
/// the node's <see cref="FeedCatalog"/>.
/// </summary>
internal interface IFeed
{
    /// <summary>What stands before the colon in a run's source.</summary>
    string Kind { get; }

    /// <summary>How such a source is written, for messages: nats:STREAM.</summary>
    string Usage { get; }

    /// <summary>Why this node cannot read such a feed at all; null when it can.</summary>
    Fault? NotSetUp { get; }

    /// <summary>
    /// Whether this may stand after the colon. No name may choose the address that a node connects to.
    /// </summary>
    bool IsName(string name);

    /// <summary>One look at the feed as it is now, before a run on it is started or closed.</summary>
    Task<FeedInspection> Inspect(string name, CancellationToken stop) => Task.FromResult(FeedInspection.Unknown);

    /// <summary>
    /// Gives the intake the messages after its mark, in order, until it takes no more or its end is reached. Breaks are
    /// reported to the intake and tried again; an exception pauses the whole run.
    /// </summary>
    Task Read(string name, FeedIntake intake, CancellationToken stop);
}

/// <summary>A kind of feed that can also carry a run's samples away.</summary>
internal interface ISamplePublisher : IFeed
{
    /// <summary>Why samples cannot go to this destination, whatever the server holds; null when they can.</summary>
    Fault? CheckDestination(string destination);

    /// <summary>Sends the outbox's samples in order, until it has no more.</summary>
    Task Publish(string destination, SampleOutbox outbox, CancellationToken stop);
}

/// <param name="End">The position of the feed's last message.</param>
/// <param name="Unsuitable">Why no run could rely on the feed.</param>
internal sealed record FeedInspection(long End, Fault? Unsuitable = null)
{
    /// <summary>For a feed that cannot be reached for now.</summary>
    public static FeedInspection Unknown { get; } = new(FeedEnd.Unknown);
}

/// <param name="Position">Rises from each message to the next.</param>
/// <param name="Checkpoint">Is stored with the message's comparisons, and means something only to its feed.</param>
/// <param name="Body">CSV or JSON.</param>
/// <param name="LostBefore">Messages that the feed dropped between the one before and this one.</param>
internal sealed record FeedMessage(long Position, string Checkpoint, byte[] Body, long LostBefore = 0);
