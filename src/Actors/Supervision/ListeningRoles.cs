using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Actors.Learning;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>The actors of a run that takes whatever comparisons its input has.</summary>
internal sealed class ListeningRoles : RunRoles
{
    private readonly IRunStore _store;
    private readonly IActorRef _learner;
    private IActorRef? _history;
    private ImmutableList<string> _names;
    private RunState? _committed;

    public ListeningRoles(IActorContext parent, Claimed run, RunServices services)
        : base(parent, run)
    {
        // Props from a lambda would compile it for each run, which tells when hundreds start.
        var learner = Start("learner", Props.Create<Learner>(run.View.Spec, services));
        Supervisor = Start("supervisor", Props.Create<Supervisor>(run, learner, services));
        _store = services.Store;
        _learner = learner;
        _names = run.Names;
    }

    public override void Forward(object request, RunView view)
    {
        if (request is GetLearned)
            _learner.Forward(ReportOn(view));
        else if (request is CancelRun or ItemsChosen)
            Supervisor.Forward(request);
        else
            Source.Forward(request);
    }

    public override void Drain() => Source.Tell(new Source.Drain());

    public override void AfterCommit(Advanced advanced)
    {
        // Only recovery tells whether the run still takes input, so the source starts after it.
        if (_committed is null)
        {
            var writer = new FeedWriter(_store, Run);
            Source = Start("source", Props.Create<Source>(writer, advanced.Progress));
            if (Run.View.Spec.Kind == InputKind.Feed && _store is SqlStore store)
                _history = Start("history", Props.Create<HistoryRecorder>(Run, store.Database));
        }

        _committed = ((StateAdvanced)advanced).State;
        Source.Tell(advanced.Progress);
        if (advanced.Progress.Status != RunStatus.Running)
            _history?.Tell(new HistoryRecorder.Ended());
    }

    public override void AfterInput(InputArrived arrived)
    {
        _names = arrived.Names;
        Supervisor.Tell(arrived);
        _history?.Tell(arrived.Feed);
    }

    private Learner.Report ReportOn(RunView view)
    {
        var state = _committed! with { Input = view.Feed.Input };
        return new Learner.Report(state, state.Committed + view.Backlog, _names);
    }
}
