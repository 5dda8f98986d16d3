using Akka.Actor;
using DistributedSampler.Actors.Asking;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Supervision;

/// <summary>From a supervisor to its run, after each commit. The first says that recovery is over.</summary>
internal record Advanced(RunProgress Progress);

/// <summary>A run's source, learner and supervisor during one term. Only their parent calls it.</summary>
internal abstract class RunRoles(IActorContext parent, Claimed run)
{
    public Claimed Run => run;

    public IActorRef Supervisor { get; protected init; } = ActorRefs.Nobody;

    /// <summary>There is one by the time the supervisor has recovered.</summary>
    public IActorRef Source { get; protected set; } = ActorRefs.Nobody;

    public bool IsMarkedAtRest { get; set; }

    public static RunRoles Start(IActorContext parent, Claimed run, RunServices services) =>
        run.View.Spec.Asking is null
            ? new ListeningRoles(parent, run, services)
            : new AskingRoles(parent, run, services);

    /// <summary>Passes a request on to the actor that answers it.</summary>
    public abstract void Forward(object request, RunView view);

    /// <summary>Has the source store and acknowledge what is in hand, and then stop.</summary>
    public abstract void Drain();

    public virtual void AfterCommit(Advanced advanced) { }

    public virtual void AfterInput(InputArrived arrived) { }

    /// <summary>The term in the name keeps it apart from that of a predecessor which has not stopped yet.</summary>
    protected IActorRef Start(string role, Props props) => parent.ActorOf(props, $"{role}-{run.Term.Number}");
}
