using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Learning;

/// <summary>
/// Fits the model for each epoch, and gathers the counts behind a run's estimate. Neither happens on its mailbox
/// thread.
/// </summary>
internal sealed class Learner : ReceiveActor
{
    private readonly RunSpec _spec;
    private readonly RunServices _services;
    private Task<RunState>? _counting;
    private long _counted;

    public Learner(RunSpec spec, RunServices services)
    {
        _spec = spec;
        _services = services;
        Receive<PlanEpoch>(plan =>
            Context.Offload(() => new Planned(plan, EpochPlanner.Plan(plan.State))).PipeTo(Sender)
        );
        Receive<Report>(report => _ = Answer(report, Sender, Context.Parent));
    }

    private async Task Answer(Report report, IActorRef asker, IActorRef run)
    {
        var state = report.State;
        var end = report.End;
        if (end != _counted || _counting is null or { IsFaulted: true })
        {
            _counted = end;
            _counting = Context.Offload(() => CountUpTo(end, state));
        }

        try
        {
            var counted = await _counting.ConfigureAwait(false);
            var logStrengths = new double[report.Names.Count];
            foreach (var (item, logStrength) in (state.Epoch?.Items ?? []).Zip(state.Epoch?.LogStrengths ?? []))
                logStrengths[item] = logStrength;
            long[] tally = [.. state.Tally, .. new long[report.Names.Count - state.Tally.Length]];
            var learned = new Learned(end, [.. report.Names], counted.Counts, logStrengths, tally);
            _services.Nodes.Send(asker, learned with { Coverage = Coverage.Of(counted, end) });
        }
        catch (InputGoneException)
        {
            // The workers got there first, so the run has a later state by now.
            await Task.Delay(5).ConfigureAwait(false);
            run.Tell(new GetLearned(), asker);
        }
        catch (Storage.StoreException error)
        {
            asker.Tell(new Refusal(RefusalKind.Unavailable, error.Message));
        }
    }

    /// <summary>The estimate takes in comparisons that still wait to be sampled. No epoch's weights do.</summary>
    private RunState CountUpTo(long end, RunState state) => Backlog.CountUpTo(end, state, _spec, _services.Sources);

    internal sealed record PlanEpoch(RunState State);

    internal sealed record Planned(PlanEpoch Request, Epoch Epoch);

    /// <summary>Asks for <see cref="Learned"/> over the comparisons before <paramref name="End"/>.</summary>
    internal sealed record Report(RunState State, long End, ImmutableList<string> Names);
}
