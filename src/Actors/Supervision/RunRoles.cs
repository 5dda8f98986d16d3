using Akka.Actor;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>A run's actors during one term, and what their parent has heard from them.</summary>
internal sealed class RunRoles(Claimed run, IActorRef learner, IActorRef supervisor)
{
    public Claimed Run => run;

    public IActorRef Learner => learner;

    public IActorRef Supervisor => supervisor;

    /// <summary>Null until the supervisor has recovered.</summary>
    public IActorRef? Source { get; set; }

    /// <summary>The state as of the last commit.</summary>
    public RunState? State { get; set; }

    public bool IsMarkedAtRest { get; set; }
}
