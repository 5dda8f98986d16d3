using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Workers;

internal sealed record Job(Lease Lease, IActorRef Supervisor);

/// <summary>Does one task at a time on a thread of its own, and sends the result straight to the supervisor.</summary>
internal sealed class Worker : ReceiveActor
{
    public const string Dispatcher = "dsampler.worker-dispatcher";

    public Worker(INodes nodes, Func<Lease, BlockResult> work) =>
        Receive<Job>(job =>
        {
            var result = work(job.Lease);
            nodes.Send(job.Supervisor, new LeaseDone(job.Lease.Id, result));
            Context.Parent.Tell(new Free(Succeeded: true));
        });

    protected override void PreRestart(Exception reason, object message)
    {
        if (message is Job job)
        {
            job.Supervisor.Tell(new LeaseFailed(job.Lease.Id, reason.Message));
            Context.Parent.Tell(new Free(Succeeded: false));
        }

        base.PreRestart(reason, message);
    }

    internal sealed record Free(bool Succeeded);
}
