using Akka.Actor;
using DistributedSampler.Actors.Asking;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Polls;

/// <summary>Deals a poll's questions, folds the answers, and releases the winners.</summary>
internal sealed class PollSupervisor : AnswerSupervisor
{
    private readonly string[] _names;
    private PollState _state = null!;

    public PollSupervisor(Claimed run, IActorRef source, RunServices services)
        : base(run, source, services)
    {
        _names = [.. run.Names];
        Receive<PollState>(recovered =>
        {
            _state = recovered;
            Resume(_state, new PollReleases(_state, run.View.Progress.SampleCount), Running);
        });
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    protected override object Recover(RunView stored, AskingHistory history, Func<long> clock) =>
        PollState.Recover(stored, history.Events, clock);

    private void Running()
    {
        Receive<LendQuestions>(request =>
        {
            ReplyWithStatus(_state.Lend(request, Context.Now()), Sender);
            Advance();
        });
        Receive<PostAnswers>(post => Acknowledge(_state.Answer(post)));
        Receive<CloseInput>(_ =>
        {
            _state.Close(Context.Now());
            ReplyOnceReleased(new Done(), Sender);
            Advance();
        });
        Receive<GetLearned>(_ =>
        {
            var wins = _state.Answers.Wins();
            var learned = new Learned((long)wins.Total, _names, wins, new double[_names.Length], ReleasedTally);
            Services.Nodes.Send(Sender, learned);
        });
    }
}
