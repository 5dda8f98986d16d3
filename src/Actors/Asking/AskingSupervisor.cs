using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Asking;

/// <summary>
/// Lends an asking run's questions to its judges, which are its workers, folds their answers and releases the samples.
/// </summary>
internal sealed class AskingSupervisor : AnswerSupervisor
{
    private readonly IActorRef _learner;

    // Requests that wait for the next epoch's plan.
    private readonly List<(LendQuestions Request, IActorRef Judge)> _awaitingPlan = [];

    private AskingState _state = null!;
    private AskingCommits _commits = null!;
    private bool _planning;

    public AskingSupervisor(Claimed run, IActorRef source, IActorRef learner, RunServices services)
        : base(run, source, services)
    {
        _learner = learner;
        Receive<AskingRecovery>(recovered =>
        {
            _state = recovered.State;
            _commits = recovered.Commits;
            Resume(_state, _commits, Running);
        });
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    private AskRun Run => _state.Run;

    protected override object Recover(RunView stored, AskingHistory history, Func<long> clock) =>
        AskingRecovery.Of(stored, history, clock);

    protected override void PostStop()
    {
        base.PostStop();
        foreach (var (_, judge) in _awaitingPlan)
            judge.Tell(Refusals.AskingInterrupted);
    }

    protected override void Advance()
    {
        if (Run.NeedsPlan && !_planning)
        {
            _planning = true;
            _learner.Tell(_commits.EndEpoch());
        }

        base.Advance();
    }

    private void Running()
    {
        Receive<LendQuestions>(request =>
        {
            Lend(request, Sender);
            Advance();
        });
        Receive<PostAnswers>(post => Acknowledge(Take(post.Answers)));
        Receive<GetLearned>(_ =>
            _learner.Forward(new AskingLearner.Report(Run.Answers.Wins(), Run.Epoch!, ReleasedTally))
        );
        Receive<AskEpoch>(BeginEpoch);
    }

    private void Lend(LendQuestions request, IActorRef judge)
    {
        if (Run.NeedsPlan)
            _awaitingPlan.Add((request, judge));
        else
            ReplyWithStatus(new LentQuestions(_state.Lend(request, Context.Now()), Run.Status), judge);
    }

    private IWireMessage Take(PostedAnswer[] answers) =>
        _state.FindUnknownLease(answers) is { } unknown ? Refusals.NeverLent($"{unknown}") : _state.Answer(answers);

    private void BeginEpoch(AskEpoch epoch)
    {
        _planning = false;
        if (Run.NeedsPlan)
            _commits.BeginEpoch(epoch);

        var waiting = _awaitingPlan.ToList();
        _awaitingPlan.Clear();
        foreach (var (request, judge) in waiting)
            Lend(request, judge);
        Advance();
    }
}
