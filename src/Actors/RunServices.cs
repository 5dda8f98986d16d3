using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors;

/// <summary>What the actors of every run on a node share.</summary>
internal sealed record RunServices(IRunStore Store, INodes Nodes, SourceCatalog Sources, RunBoard Board)
{
    /// <summary>
    /// The least time between two commits, and between two looks at a feed. Work goes on meanwhile and is committed
    /// together.
    /// </summary>
    public TimeSpan Pace { get; init; }

    /// <summary>The least time for which a worker may keep a task.</summary>
    public TimeSpan LeaseTime { get; init; } = TimeSpan.FromSeconds(3);

    public FeedCatalog Feeds { get; init; } = FeedCatalog.None;

    public StartQueue Starts { get; } = new();
}

/// <summary>The nodes that share the work: one process, or a cluster.</summary>
internal interface INodes
{
    string Self { get; }

    /// <summary>Leaves out a node whose release is too old for this stored format: it would give other samples.</summary>
    void TellPools(IWireMessage message, IActorRef sender, int format);

    /// <summary>Like Tell, for a message of any size. It may overtake messages sent before it.</summary>
    void Send(IActorRef target, IWireMessage message, IActorRef? sender = null);

    /// <summary>
    /// Completes once most of the nodes have answered just now, and throws <see cref="StoreException"/> if they do not.
    /// </summary>
    Task ConfirmMajority();
}
