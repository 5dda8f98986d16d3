using DistributedSampler.Actors.Polls;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Polls;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests.Polls;

public sealed class PollStateTests
{
    private const int TimeoutMilliseconds = 30_000;

    private static readonly RunSpec Spec = RunSpec.OfPoll(
        new PollSettings(ItemCount: 20, Winners: 1, QuestionsPerVoter: 100, new PollSeed("the seed")),
        TimeoutMilliseconds / 1000.0,
        "the token",
        pictured: []
    );

    private readonly PollState _state = new(Spec);

    [Fact]
    public void Voters_join_at_a_limited_rate_up_to_a_limit_and_those_inside_go_on()
    {
        var atOnce = Enumerable.Range(0, 6_000).Count(voter => Lend($"{voter}", now: 0) is LentQuestions);
        var crowded = Lend("next", now: 0);
        var inOneSecond = Enumerable.Range(0, 100).Count(voter => Lend($"b{voter}", now: 1_000) is LentQuestions);
        var later = Enumerable.Range(0, 6_000).Count(voter => Lend($"c{voter}", now: 999_000) is LentQuestions);

        Assert.Equal((5_000, PollRefusals.Crowded, 50), (atOnce, crowded, inOneSecond));
        Assert.Equal(10_000, atOnce + inOneSecond + later);
        Assert.Equal(PollRefusals.Full(10_000), Lend("last", now: 9_999_000));
        Assert.IsType<LentQuestions>(Lend("0", now: 0));
    }

    [Fact]
    public void A_question_that_its_voter_left_goes_unchanged_to_another_whatever_time_the_first_asked_for()
    {
        _state.Close(now: 0);
        var request = new LendQuestions(1, TimeoutSeconds: 1e6) { VoterKey = "gone" };
        var left = ((LentQuestions)_state.Lend(request, now: 0)).Leases[0];

        var again = ((LentQuestions)Lend("here", TimeoutMilliseconds)).Leases[0];
        var late = _state.Answer(new PostAnswers([new PostedAnswer(left.Id, Verdict.First)]) { VoterKey = "gone" });

        Assert.Equal(left.Question, again.Question);
        Assert.Equal(new AnswerReceipt(Accepted: 1, Late: 1, Repeated: 0, Skipped: 0), late);
    }

    [Fact]
    public void A_poll_that_the_store_has_as_cancelled_does_not_go_on_and_its_spec_prints_no_secret()
    {
        Lend("a", now: 0);
        var progress = new RunProgress { Status = RunStatus.Cancelled };
        var stored = new RunView(Spec, Spec.FirstFeed(new RunInput(0, 0, 20, Closed: false)), progress, new Outbox());

        var recovered = PollState.Recover(stored, _state.TakeEvents(), () => 0);

        Assert.Equal(RunStatus.Cancelled, recovered.Status);
        Assert.DoesNotMatch("the seed|the token", $"{Spec}");
    }

    private IWireMessage Lend(string voter, long now) => _state.Lend(new LendQuestions(1) { VoterKey = voter }, now);
}
