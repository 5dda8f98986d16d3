using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Methods.Asking;

public sealed class AskRunTests
{
    [Fact]
    public void Samples_depend_on_neither_the_order_of_answers_nor_the_questions_out()
    {
        var endedShort = 0;
        for (var seed = 0; seed < 1_500; seed++)
        {
            var settings = Varied(seed);
            var judge = JudgeFor(settings);
            var alone = new Panel(new AskRun(settings), judge).Finish();
            var panel = new Panel(new AskRun(settings), judge, parallel: 2 + (seed % 15), orderSeed: seed)
            {
                FirstWinsAreQuick = seed % 4 == 0,
            }.Finish();

            Assert.Equal(alone.Draws, panel.Draws);
            Assert.Equal(alone.Run.Status, panel.Run.Status);
            Assert.Equal(panel.Put.Count, panel.Put.DistinctBy(question => question.Id).Count());
            Assert.InRange(panel.Put.Count, 1, settings.Budget ?? long.MaxValue);
            Assert.Equal(panel.Log.Count, panel.Run.Accounts.Read);
            Assert.Equal(0, alone.Run.Status == RunStatus.Completed ? alone.Run.Accounts.Unused : 0);
            Assert.Equal(alone.Draws, AskReplay.Of(settings, Enumerable.Reverse(panel.Log)).Draws);
            endedShort += alone.Run.Status == RunStatus.BudgetExhausted ? 1 : 0;
        }

        Assert.InRange(endedShort, 300, 1_000);
    }

    [Fact]
    public void A_run_resumes_from_its_checkpoint_and_later_answers_and_asks_nothing_twice()
    {
        var fromCheckpoint = 0;
        for (var seed = 0; seed < 600; seed++)
        {
            var settings = Varied(seed);
            var judge = JudgeFor(settings);
            var whole = new Panel(new AskRun(settings), judge).Finish();
            var before = new Panel(new AskRun(settings), judge, parallel: 6, seed);
            AskCheckpoint? checkpoint = null;
            var answersBefore = 0;
            while (before.Log.Count < whole.Log.Count * (seed % 10) / 10 && before.Step())
            {
                if (!before.Run.NeedsPlan)
                    continue;
                checkpoint = before.Run.Checkpoint();
                answersBefore = before.Log.Count;
            }

            var resumed = new AskRun(settings, checkpoint);
            var drawnBefore = (int)resumed.SampleCount;
            foreach (var (question, verdict) in before.Log.Skip(answersBefore))
            {
                resumed.Plan();
                if (!resumed.Answer(question.Id, verdict))
                    resumed.AddUnused(question, verdict);
            }

            var replayed = resumed.TakeDraws();
            var after = new Panel(resumed, judge, parallel: 3, seed).Finish();
            Assert.Equal(whole.Draws, [.. before.Draws.Take(drawnBefore), .. replayed, .. after.Draws]);
            Assert.Empty(after.Put.Intersect(before.Log.Select(answer => answer.Question)));
            Assert.Equal(before.Log.Count + after.Log.Count, resumed.Accounts.Read);
            Assert.InRange(resumed.Accounts.Read, 1, settings.Budget ?? long.MaxValue);
            fromCheckpoint += checkpoint is null ? 0 : 1;
        }

        Assert.True(fromCheckpoint > 100);
    }

    /// <summary>Its first epoch mostly ends with no sample, and with many questions asked ahead.</summary>
    [Fact]
    public void A_budget_cuts_at_the_same_question_after_an_epoch_without_a_sample()
    {
        var judge = Judges.Of(Judges.Falling(30, 1e60), seed: 1);
        var afterLearning = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var unlimited = new Panel(new AskRun(new AskSettings(30, seed)), judge).Finish();
            var spare = 1 + (seed % 8);
            var enough = new AskSettings(30, seed) { Budget = unlimited.Put.Count + spare, Spare = spare };
            var tooFew = enough with { Budget = enough.Budget - 1 };
            Assert.Equal(unlimited.Draws, new Panel(new AskRun(enough), judge, parallel: 16, seed).Finish().Draws);
            Assert.Empty(new Panel(new AskRun(tooFew), judge, parallel: 16, seed).Finish().Draws);
            afterLearning += unlimited.Draws[0].Epoch;
        }

        Assert.True(afterLearning > 30);
    }

    [Fact]
    public void A_budget_still_lets_eight_questions_be_out()
    {
        var settings = new AskSettings(40, Seed: 1) { Budget = 400, Spare = AskSettings.SpareFor(400, parallel: 8) };
        var panel = new Panel(new AskRun(settings), Judges.Of(Judges.Falling(40, 10), 1), parallel: 8);
        var stepsWithEight = 0;
        while (panel.Step())
            stepsWithEight += panel.Put.Count - panel.Log.Count == 7 ? 1 : 0;
        Assert.Equal(RunStatus.Completed, panel.Run.Status);
        Assert.True(stepsWithEight > panel.Log.Count / 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_larger_count_asks_the_same_questions_first(bool distinct)
    {
        var settings = new AskSettings(12, Seed: 2) { Count = 12, Distinct = distinct };
        var whole = new Panel(new AskRun(settings), JudgeFor(settings)).Finish();
        for (var count = 1; count < 12; count++)
        {
            var part = new Panel(new AskRun(settings with { Count = count }), JudgeFor(settings)).Finish();
            Assert.Equal(whole.Put.Take(part.Put.Count), part.Put);
            Assert.Equal(whole.Draws.Take(count), part.Draws);
        }
    }

    [Fact]
    public void A_question_that_times_out_holds_the_run_and_its_late_answer_steers_nothing()
    {
        var settings = new AskSettings(8, Seed: 1) { Count = 50 };
        var judge = JudgeFor(settings);
        var run = new AskRun(settings);
        run.Plan();
        var silent = run.Next()!.Value;
        while (run.Next() is { } other)
            run.Answer(other.Id, judge(other));
        Assert.InRange(run.Answers.Count, 4, 8 * 12);
        Assert.Equal(0, run.SampleCount);
        Assert.True(run.Awaits(silent.Id));

        var late = judge(silent) == Verdict.First ? Verdict.Second : Verdict.First;
        run.AddUnused(silent, late);
        Assert.True(run.Answer(silent.Id, judge(silent)));
        Assert.False(run.Answer(silent.Id, late));
        Assert.False(run.Awaits(silent.Id));
        Assert.Equal(new Panel(new AskRun(settings), judge).Finish().Draws, new Panel(run, judge).Finish().Draws);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(99_999_999)]
    [InlineData(100_000_001)]
    [InlineData(long.MaxValue)]
    [InlineData(long.MinValue)]
    public void An_id_from_outside_the_epoch_is_not_taken(long id)
    {
        var run = new AskRun(new AskSettings(3, Seed: 1));
        run.Plan();
        Assert.False(run.Answer(id, Verdict.First));
        Assert.Equal(0, run.Accounts.Read);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    [InlineData(100)]
    public void A_judge_that_never_varies_gives_its_favourite(int items)
    {
        static Verdict Later(Question question) => question.First > question.Second ? Verdict.First : Verdict.Second;
        var repeated = new Panel(new AskRun(new AskSettings(items, Seed: 1) { Count = 60 }), Later).Finish();
        Assert.Equal(Enumerable.Repeat(items - 1, 60), repeated.Samples);

        var ranking = new AskSettings(items, Seed: 1) { Count = null, Distinct = true };
        Assert.Equal(Enumerable.Range(0, items).Reverse(), new Panel(new AskRun(ranking), Later).Finish().Samples);
    }

    [Theory]
    [InlineData(2, 1_000)]
    [InlineData(16, 1_000)]
    [InlineData(500, 2_000)]
    public void A_judge_that_always_ties_is_given_up_without_a_budget(int items, int mostQuestions)
    {
        var run = new Panel(new AskRun(new AskSettings(items, Seed: 1)), _ => Verdict.Tie).Finish().Run;
        Assert.Equal(RunStatus.BudgetExhausted, run.Status);
        Assert.InRange(run.Accounts.Skipped, 200, mostQuestions);
        Assert.Contains("Every answer was a tie", run.Shortfall!.WithFlags());
        Assert.Null(run.Answers.Lean);
    }

    [Fact]
    public void A_judge_that_always_ties_stops_at_the_budget()
    {
        var run = new Panel(new AskRun(new AskSettings(5, Seed: 1) { Budget = 3_000 }), _ => Verdict.Tie).Finish().Run;
        Assert.Equal(new Accounts(0, 0, 0, 3_000), run.Accounts);
        Assert.StartsWith("The budget of 3,000 questions ran out. Every answer was a tie", run.Shortfall!.WithFlags());
        Assert.DoesNotContain("--budget", run.Shortfall!.WithFlags());
    }

    [Fact]
    public void Two_favourites_that_always_tie_are_given_up()
    {
        var decides = Judges.Of([1e30, 1e30, 1, 1, 1], 1, tieChance: (first, second) => first + second == 1 ? 1 : 0);
        var run = new Panel(new AskRun(new AskSettings(5, Seed: 1)), decides).Finish().Run;
        Assert.Equal((RunStatus.BudgetExhausted, 0), (run.Status, run.SampleCount));
        Assert.InRange(run.Accounts.Read, 500, 4_000);
        Assert.Contains("never decides between its favourites", run.Shortfall!.WithFlags());
    }

    [Fact]
    public void A_judge_that_goes_by_position_is_named_when_both_orders_give_nothing()
    {
        var settings = new AskSettings(4, Seed: 1) { BothOrders = true };
        var run = new Panel(new AskRun(settings), _ => Verdict.First).Finish().Run;
        Assert.Contains("goes by position", run.Shortfall!.WithFlags());
        Assert.Equal(1, run.Answers.Lean!.Share);
    }

    [Fact]
    public void The_lean_is_measured_with_an_interval()
    {
        // The two shares from which 81 of 263 lies 1.96 standard deviations away.
        var known = new Lean(81, 182);
        Assert.Equal(0.2553, known.Low, 4);
        Assert.Equal(0.3662, known.High, 4);

        int Misses(double[] strengths, double lean, double share) =>
            Enumerable
                .Range(0, 400)
                .Select(seed => new AskRun(new AskSettings(6, seed) { Count = 20 }))
                .Select(run => new Panel(run, Judges.Of(strengths, run.Settings.Seed, lean: lean)).Finish())
                .Count(panel => panel.Run.Answers.Lean!.Low > share || panel.Run.Answers.Lean.High < share);

        // Of 400 intervals about 20 miss. Each range leaves out about 1 in 10,000 sets of seeds.
        Assert.InRange(Misses(Judges.Falling(6, 30), lean: 1, share: 0.5), 5, 40);
        Assert.InRange(Misses(Judges.Falling(6, 1), lean: 4, share: 0.8), 5, 40);
    }

    [Fact]
    public void A_replay_finds_answers_that_cannot_be_the_runs()
    {
        var settings = new AskSettings(6, Seed: 1) { Count = 5 };
        var panel = new Panel(new AskRun(settings), JudgeFor(settings)).Finish();
        var (question, verdict) = panel.Log[0];
        var swapped = question with { First = question.Second, Second = question.First };

        Assert.Null(AskReplay.Of(settings, panel.Log).Problem);
        Assert.Contains("more than one", AskReplay.Of(settings, [.. panel.Log, panel.Log[3]]).Problem!.WithFlags());
        Assert.Contains("another pair", AskReplay.Of(settings, [(swapped, verdict)]).Problem!.WithFlags());
        Assert.Equal(RunStatus.Running, AskReplay.Of(settings, panel.Log.SkipLast(1)).Status);
    }

    [Fact]
    public void Settings_that_no_run_can_have_are_refused()
    {
        static string Refusal(AskSettings settings) =>
            Assert.Throws<InvalidInputException>(() => new AskRun(settings)).WithFlags();
        Assert.Equal("Asking takes from 2 to 5,000 items, not 1.", Refusal(new AskSettings(1, 1)));
        Assert.Contains("not 5,001", Refusal(new AskSettings(5_001, 1)));
        Assert.Contains("Use --count 3 ", Refusal(new AskSettings(3, 1) { Count = 4, Distinct = true }));
        Assert.StartsWith("--count must", Refusal(new AskSettings(3, 1) { Count = 0 }));
        Assert.StartsWith("--budget must", Refusal(new AskSettings(3, 1) { Budget = 0 }));
        Assert.Contains("part of the budget", Refusal(new AskSettings(3, 1) { Budget = 5, Spare = 5 }));
        Assert.Contains("version 2", Refusal(new AskSettings(3, 1) { Version = 2 }));
    }

    [Fact]
    public void A_listening_run_refuses_the_method_and_points_to_the_command() =>
        Assert.Contains("dsampler ask ITEMS", new RunSettings(Method.Ask, 1).FindProblem()!.WithFlags());

    /// <summary>Every mix of the settings, with budgets that often cut in.</summary>
    private static AskSettings Varied(int seed)
    {
        var items = 2 + (seed % 11);
        var distinct = seed % 3 == 0;
        var count = distinct ? 1 + (seed / 3 % items) : 1 + (seed % 17);
        long? budget = seed % 7 < 5 ? 8 + (count * items * (2 + (seed % 7))) : null;
        return new AskSettings(items, seed)
        {
            Count = count,
            Distinct = distinct,
            BothOrders = seed % 5 == 0,
            Budget = budget,
            Spare = budget is null ? 0 : seed % 8,
        };
    }

    private static Func<Question, Verdict> JudgeFor(AskSettings settings) =>
        Judges.Of(
            Judges.Falling(settings.ItemCount, settings.Seed % 2 == 0 ? 0.1 : 1e-9),
            settings.Seed,
            tieChance: (_, _) => 0.1
        );
}
