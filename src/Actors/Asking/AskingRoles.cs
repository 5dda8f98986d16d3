using Akka.Actor;
using DistributedSampler.Actors.Polls;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Asking;

/// <summary>The actors of a run that asks. Every request goes to its supervisor, which holds the leases.</summary>
internal sealed class AskingRoles : RunRoles
{
    public AskingRoles(IActorContext parent, Claimed run, RunServices services)
        : base(parent, run)
    {
        var writer = new AnswerWriter(services.Store.Asking, run);
        var source = Start("source", Props.Create(() => new Source(writer, run.View.Progress)));
        Source = source;
        if (run.View.Spec.Poll is not null)
        {
            // A poll has few enough items to plan its own epochs.
            Supervisor = Start("supervisor", Props.Create(() => new PollSupervisor(run, source, services)));
            return;
        }

        var settings = run.View.Spec.ToAskSettings();
        var learner = Start("learner", Props.Create(() => new AskingLearner(settings, run.Names, services.Nodes)));
        Supervisor = Start("supervisor", Props.Create(() => new AskingSupervisor(run, source, learner, services)));
    }

    public override void Forward(object request, RunView view) => Supervisor.Forward(request);

    public override void Drain() => Supervisor.Tell(new Source.Drain());
}
