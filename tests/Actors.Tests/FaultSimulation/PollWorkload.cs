using DistributedSampler.Actors.Tests.Asking;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Polls;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>
/// Voters who come and go while the owner closes the poll. The store must hold each acknowledged vote once and no
/// other, and the winners must be those that a poll with no actors draws from these votes.
/// </summary>
internal sealed class PollWorkload
{
    private const int Items = 4;
    private const double LeaseSeconds = 1;

    private readonly Trial _trial;
    private readonly PollSettings _settings;
    private readonly AskCase _crowd;
    private readonly HashSet<long> _answeredLeases = [];
    private readonly List<Question> _votes = [];
    private readonly List<Question> _answersAfterClose = [];

    private PollWorkload(Trial trial)
    {
        _trial = trial;
        _settings = new PollSettings(
            Items,
            trial.Coins.Next(1, 4),
            QuestionsPerVoter: 5,
            new PollSeed($"{trial.Seed}")
        );
        _crowd = new AskCase(_settings.Finishing);
    }

    public static Task Play(Trial trial) => new PollWorkload(trial).Play();

    private async Task Play()
    {
        var spec = RunSpec.OfPoll(_settings, LeaseSeconds, voteToken: "", pictured: []) with { Id = Trial.RunId };
        _trial.Store.Asking.Create(spec, _crowd.Names, [.. _crowd.Names.Select(_ => "")]);

        // With few voters the votes fall short, and the draw is finished on fresh answers.
        var voters = Enumerable.Range(0, _trial.Coins.Next(2, 10)).Select(voter => Vote($"voter{voter}")).ToList();
        await Task.WhenAll([.. voters, Close(turnout: _trial.Coins.Next(1, 5 * voters.Count))]);
        var ended = await _trial.Ended();

        Assert.Equal(RunStatus.Completed, ended.Progress.Status);
        Assert.Equal(_votes.Count, ended.Progress.Asking!.Poll!.Votes);
        AskingWorkload.AssertStoredOnce(_trial, _crowd, [.. _votes, .. _answersAfterClose]);
        Assert.Equal(UndisturbedWinners(), _trial.Samples());
    }

    private async Task Close(int turnout)
    {
        while (_votes.Count < turnout)
            await _trial.Pause(200);
        await _trial.Ask<Done>(new CloseInput());
    }

    private async Task Vote(string voter)
    {
        while (true)
        {
            await _trial.Pause(1000);
            var request = new LendQuestions(_trial.Coins.Next(1, 4)) { VoterKey = voter };
            var lent = await _trial.Ask<LentQuestions>(request);
            if (lent.Status != RunStatus.Running)
                return;
            if (lent.Leases.Length == 0)
                continue;

            await _trial.Pause(300);
            var reply = await _trial.Ask<IWireMessage>(
                new PostAnswers(_crowd.Answer(lent.Leases)) { VoterKey = voter }
            );
            var isVote = lent.Voter!.Stage == PollStage.Open;
            if (isVote && reply is Refusal { Kind: RefusalKind.Conflict })
                continue;

            // A former owner may offer a question again, which the voter's second answer must not add.
            Assert.IsType<AnswerReceipt>(reply);
            var fresh = lent.Leases.Where(lease => _answeredLeases.Add(lease.Id));
            (isVote ? _votes : _answersAfterClose).AddRange(fresh.Select(lease => lease.Question));
        }
    }

    private int[] UndisturbedWinners()
    {
        var poll = new Poll(_settings);
        foreach (var question in _votes.OrderBy(question => question.Id))
        {
            while (poll.Box.LastId < question.Id)
                poll.Box.Join();
            poll.Vote(question.Id, _crowd.VerdictOn(question));
        }

        poll.Close();
        int[] atClose = [.. poll.Winners];
        return poll.Finishing is { } finishing ? [.. atClose, .. _crowd.DrawsOf(finishing)] : atClose;
    }
}
