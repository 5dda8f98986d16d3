using DistributedSampler.Actors.Asking;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Tests.Asking;

/// <summary>The rules for leases, with the time in the test's hands.</summary>
public sealed class LeaseTests
{
    private const long Timeout = (long)(AskCase.TimeoutSeconds * 1000);

    private readonly AskCase _case = new(new AskSettings(12, 61) { Count = 3 });
    private readonly AskingState _state;

    public LeaseTests() => _state = Recover([], now: 0);

    [Fact]
    public void An_overdue_question_is_put_again_unchanged_and_only_its_new_lease_counts_for_the_draw()
    {
        var first = LendOne(now: 0);
        Assert.NotEqual(first.Question, LendOne(Timeout - 1).Question);

        var again = LendOne(Timeout);
        Assert.Equal(first.Question, again.Question);
        Assert.NotEqual(first.Id, again.Id);

        Assert.Equal(new AnswerReceipt(1, Late: 1, 0, 0), _state.Answer([_case.Contradict(first)]));
        Assert.True(_state.Run.Awaits(first.Question.Id));
        Assert.Equal(new AnswerReceipt(1, Late: 0, 0, 0), _state.Answer(_case.Answer([again])));
        Assert.False(_state.Run.Awaits(first.Question.Id));
        Assert.Equal(2, _state.Run.Answers.Count);
        Assert.Equal(1, _state.PutAgain);
    }

    [Fact]
    public void Each_miss_doubles_the_time_that_a_question_is_lent_for()
    {
        var question = LendOne(now: 0).Question;
        Assert.Equal(question, LendOne(Timeout).Question);

        Assert.NotEqual(question, LendOne((3 * Timeout) - 1).Question);
        Assert.Equal(question, LendOne(3 * Timeout).Question);
    }

    [Fact]
    public void A_judge_may_name_its_own_time()
    {
        var lease = Assert.Single(_state.Lend(new LendQuestions(1, TimeoutSeconds: 0.5), now: 0));

        Assert.Equal(lease.Question, LendOne(500).Question);
    }

    [Fact]
    public void A_repeat_adds_nothing_even_if_it_differs()
    {
        var lease = LendOne(now: 0);

        var receipt = _state.Answer([.. _case.Answer([lease]), _case.Contradict(lease)]);

        Assert.Equal(new AnswerReceipt(1, 0, Repeated: 1, 0), receipt);
        Assert.Equal(new AnswerReceipt(0, 0, Repeated: 1, 0), _state.Answer(_case.Answer([lease])));
        Assert.Equal(1, _state.Run.Answers.Count);
    }

    [Fact]
    public void A_question_that_is_handed_back_is_the_next_to_be_lent()
    {
        var lease = LendOne(now: 0);

        Assert.Equal(new AnswerReceipt(0, 0, 0, Skipped: 1), _state.Answer([new PostedAnswer(lease.Id, null)]));

        Assert.Equal(lease.Question, LendOne(now: 0).Question);
        Assert.Equal(0, _state.Answer(_case.Answer([lease])).Accepted);
    }

    [Fact]
    public void A_new_owner_honours_the_leases_and_gives_them_their_whole_time_again()
    {
        const long Takeover = 100 * Timeout;
        var leases = _state.Lend(new LendQuestions(2), now: 0);

        var recovered = Recover(_state.TakeEvents(), Takeover);

        var others = recovered.Lend(new LendQuestions(1), Takeover + Timeout - 1);
        Assert.DoesNotContain(others[0].Question, leases.Select(lease => lease.Question));
        Assert.Equal(new AnswerReceipt(1, Late: 0, 0, 0), recovered.Answer(_case.Answer([leases[0]])));
        Assert.Equal(leases[1].Question, recovered.Lend(new LendQuestions(1), Takeover + Timeout)[0].Question);
    }

    [Fact]
    public void A_log_whose_questions_were_asked_ahead_in_another_order_still_gives_the_samples()
    {
        var lent = _state.Lend(new LendQuestions(6), now: 0).Skip(3).Reverse();
        var log = lent.Select((lease, i) => new AskingEvent(AskingEventKind.Lent, i + 1, lease.Question));

        var recovered = Recover([.. log], now: 0);
        while (recovered.Run.Status == RunStatus.Running)
        {
            recovered.Run.Plan();
            var leases = recovered.Lend(new LendQuestions(4), now: 0);
            Assert.NotEmpty(leases);
            recovered.Answer(_case.Answer(leases));
        }

        Assert.Equal(_case.Expected(), recovered.Run.TakeDraws().Select(draw => draw.Item));
    }

    [Fact]
    public void Judges_that_never_answer_fill_no_memory()
    {
        for (var round = 1L; round <= 3 * QuestionLeases.MostLapsed; round++)
            LendOne(round * 100 * Timeout);
        _state.Cancel();

        var oldest = new PostedAnswer(1, Verdict.First);
        var newest = new PostedAnswer(3 * QuestionLeases.MostLapsed, Verdict.First);
        Assert.Equal(new AnswerReceipt(1, Late: 1, Repeated: 1, 0), _state.Answer([oldest, newest]));
    }

    /// <summary>
    /// Judges drop, skip, repeat and delay at random, and the run crashes and starts from its snapshot and log. Late
    /// answers lie, so a draw that read one would differ.
    /// </summary>
    [Theory]
    [InlineData(false, false, null)]
    [InlineData(true, false, null)]
    [InlineData(false, true, null)]
    [InlineData(false, false, 150L)]
    public void Whatever_judges_and_crashes_do_the_samples_are_those_of_one_question_at_a_time(
        bool distinct,
        bool bothOrders,
        long? budget
    )
    {
        var late = 0L;
        for (var seed = 0; seed < 15; seed++)
        {
            var settings = new AskSettings(7, seed)
            {
                Count = distinct ? 6 : 15,
                Distinct = distinct,
                BothOrders = bothOrders,
                Budget = budget,
                Spare = AskSettings.SpareFor(budget, parallel: 8),
            };
            var input = new AskCase(settings);
            var run = new UnrulyRun(input, new Random(seed));

            run.Finish();

            Assert.Equal(input.Expected(), run.Samples);
            Assert.Equal(run.Acknowledged, run.State.Run.Answers.Count);
            Assert.InRange(run.Questions.Count, 1, budget ?? long.MaxValue);
            late += run.Late;
        }

        Assert.True(late > 50);
    }

    private QuestionLease LendOne(long now) => Assert.Single(_state.Lend(new LendQuestions(1), now));

    private AskingState Recover(AskingEvent[] log, long now) =>
        AskingRecovery.Of(UnrulyRun.Stored(_case, 0), new AskingHistory(null, log), () => now).State;
}
