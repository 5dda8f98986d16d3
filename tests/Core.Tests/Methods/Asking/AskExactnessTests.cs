using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Methods.Asking;

/// <summary>Each check rejects a true sampler for at most 2 seeds in 100,000: see <see cref="SampleChecks"/>.</summary>
public sealed class AskExactnessTests
{
    private const double SmallHorizon = 4;
    private const int Many = 100_000;

    [Fact]
    public void Samples_follow_the_law_with_a_small_horizon()
    {
        var run = new AskRun(new AskSettings(4, Seed: 1) { Count = Many });
        var panel = new Panel(run, Judges.Of(Judges.Four, 1)) { Horizon = SmallHorizon }.Finish();
        Assert.Equal(RunStatus.Completed, run.Status);
        SampleChecks.AssertFollows(panel.Samples, Judges.Four.Shares());
    }

    [Theory]
    [InlineData(Mistake.RootWithoutJoining)]
    [InlineData(Mistake.BranchesLeftOutOfHeight)]
    [InlineData(Mistake.FixedStopTime)]
    [InlineData(Mistake.SharedQuestionAskedAgain)]
    public void The_same_check_rejects_each_mistake(Mistake mistake) =>
        SampleChecks.AssertRejected(PlainSamples(mistake), Judges.Four.Shares());

    [Fact]
    public void Without_a_mistake_the_plain_version_passes() =>
        SampleChecks.AssertFollows(PlainSamples(Mistake.None), Judges.Four.Shares());

    [Theory]
    [InlineData(2, 2.0)]
    [InlineData(4, 4.0)]
    [InlineData(9, 15.0)]
    [InlineData(24, 40.0)]
    public void The_engine_agrees_with_the_plain_version_in_each_sample_and_its_cost(int items, double horizon)
    {
        var settings = new AskSettings(items, Seed: 2) { Count = 100, Budget = long.MaxValue };
        var judge = Judges.Of(Judges.Falling(items, 10), 2, tieChance: (_, _) => 0.1);
        var wrongEstimate = Judges.Falling(items, 0.3);
        var epoch = FixedEpoch(settings, horizon) with { Strengths = wrongEstimate };
        var plain = new PlainAsker(settings.Seed, epoch, judge, Mistake.None);
        var run = new AskRun(settings);
        run.Begin(epoch);

        var compared = 0;
        using var expected = plain.Samples().GetEnumerator();
        while (run.Next() is { } question)
        {
            run.Answer(question.Id, judge(question));
            var draws = run.TakeDraws();
            foreach (var draw in draws)
            {
                expected.MoveNext();
                Assert.Equal(expected.Current, draw.Item);
                compared++;
            }

            Assert.True(draws.Length == 0 || run.Answers.Count >= plain.Questions);
        }

        Assert.Equal(100, compared);
        Assert.Equal(plain.Questions, run.Answers.Count);
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(3, 6)]
    [InlineData(16, 1_000)]
    public void Samples_follow_the_law_as_tuned(int items, double ratio)
    {
        var strengths = Judges.Falling(items, 1 / ratio);
        var run = new AskRun(new AskSettings(items, Seed: 3) { Count = 10_000 });
        SampleChecks.AssertFollows(new Panel(run, Judges.Of(strengths, 3)).Finish().Samples, strengths.Shares());
    }

    [Fact]
    public void First_samples_follow_the_law()
    {
        int FirstSample(int seed) =>
            new Panel(new AskRun(new AskSettings(4, seed)), Judges.Of(Judges.Four, seed)).Finish().Samples.Single();
        SampleChecks.AssertFollows([.. Enumerable.Range(0, 20_000).Select(FirstSample)], Judges.Four.Shares());
    }

    [Fact]
    public void Ties_that_depend_on_the_pair_change_nothing()
    {
        var judge = Judges.Of(Judges.Four, 4, tieChance: (first, second) => first == 1 || second == 1 ? 0.7 : 0.1);
        var run = new AskRun(new AskSettings(4, Seed: 4) { Count = 30_000 });
        var panel = new Panel(run, judge) { Horizon = 2 * SmallHorizon }.Finish();
        SampleChecks.AssertFollows(panel.Samples, Judges.Four.Shares());
    }

    [Fact]
    public void Both_orders_cancel_a_lean_and_give_the_square_of_the_law()
    {
        double[] strengths = [2, 4, 1, 3];
        int[] Samples(bool bothOrders)
        {
            var run = new AskRun(new AskSettings(4, Seed: 5) { Count = 20_000, BothOrders = bothOrders });
            var judge = Judges.Of(strengths, 5, tieChance: (_, _) => 0.05, lean: 4);
            return new Panel(run, judge, parallel: 3) { Horizon = 3 * SmallHorizon }
                .Finish()
                .Samples;
        }

        var inBothOrders = Samples(bothOrders: true);
        SampleChecks.AssertFollows(inBothOrders, strengths.Select(strength => strength * strength).Shares());
        SampleChecks.AssertRejected(inBothOrders, strengths.Shares());
        SampleChecks.AssertRejected(Samples(bothOrders: false), strengths.Shares());
    }

    [Theory]
    [InlineData(4, 4, 6.0)]
    [InlineData(7, 3, 10.0)]
    [InlineData(5, 3, null)]
    public void Distinct_draws_have_the_joint_law_of_the_top_places(int items, int count, double? horizon)
    {
        var strengths = Judges.Falling(items, 0.2);
        int Top(int seed)
        {
            var run = new AskRun(new AskSettings(items, seed) { Count = count, Distinct = true });
            var samples = new Panel(run, Judges.Of(strengths, seed)) { Horizon = horizon }
                .Finish()
                .Samples;
            Assert.Equal(count, samples.Distinct().Count());
            return Judges.CodeOf(samples, items);
        }

        var law = Judges.LawOfTopPlaces(strengths, count);
        SampleChecks.AssertFollows([.. Enumerable.Range(0, 10_000).Select(Top)], law);
    }

    [Theory]
    [InlineData(1, 1, 9)]
    [InlineData(1, 4, 10)]
    [InlineData(5, 1, 52)]
    public void Runs_that_complete_within_a_tight_budget_are_exact(int count, int parallel, long budget)
    {
        const int Runs = 20_000;
        var completed = new List<int>();
        for (var seed = 0; seed < Runs; seed++)
        {
            var spare = AskSettings.SpareFor(budget, parallel);
            var run = new AskRun(
                new AskSettings(4, seed)
                {
                    Count = count,
                    Budget = budget,
                    Spare = spare,
                }
            );
            var panel = new Panel(run, Judges.Of(Judges.Four, seed), parallel, seed) { FirstWinsAreQuick = true };
            panel.Finish();
            Assert.InRange(panel.Put.Count, 1, budget);
            completed.AddRange(run.Status == RunStatus.Completed ? panel.Samples : []);
        }

        Assert.InRange(completed.Count / count, Runs / 5, Runs * 4 / 5);
        SampleChecks.AssertFollows(completed, Judges.Four.Shares());
    }

    /// <summary>
    /// This is why the budget's cut counts the questions read, and keeps a part spare for the others.
    /// </summary>
    [Fact]
    public void The_questions_asked_in_vain_tell_of_the_sample_and_those_read_do_not()
    {
        Panel Finished(int seed) =>
            new Panel(new AskRun(new AskSettings(4, seed)), Judges.Of(Judges.Four, seed), parallel: 4, seed).Finish();
        var runs = Enumerable
            .Range(0, 20_000)
            .Select(Finished)
            .Select(panel => (Sample: panel.Samples[0], Read: panel.Run.Accounts.Sampling, Put: panel.Put.Count))
            .ToArray();

        var wasteful = runs.Where(run => run.Put > run.Read).Select(run => run.Sample);
        var quick = runs.Where(run => run.Read <= 8).Select(run => run.Sample);
        SampleChecks.AssertRejected([.. wasteful], Judges.Four.Shares());
        SampleChecks.AssertFollows([.. quick], Judges.Four.Shares());
    }

    [Fact]
    public void The_next_epochs_tuning_does_not_tell_of_the_sample()
    {
        var whereSecondLooksBest = new List<int>();
        for (var seed = 0; seed < 20_000; seed++)
        {
            var panel = new Panel(new AskRun(new AskSettings(4, seed) { Count = 2 }), Judges.Of(Judges.Four, seed));
            while (panel.Draws.Count == 0)
                panel.Step();
            panel.Run.Plan();
            if (panel.Run.Epoch!.Strengths[3] == 1)
                whereSecondLooksBest.Add(panel.Samples[0]);
        }

        SampleChecks.AssertFollows(whereSecondLooksBest, Judges.Four.Shares());
    }

    [Fact]
    public void Samples_follow_the_law_when_the_first_epoch_gives_way_to_learning()
    {
        var afterLearning = new List<int>();
        for (var seed = 0; seed < 10_000; seed++)
        {
            var run = new AskRun(new AskSettings(4, seed));
            run.Begin(AskPlanner.Plan(run.Settings, run.Checkpoint()) with { Horizon = 1 });
            var draw = new Panel(run, Judges.Of(Judges.Four, seed), parallel: 3, seed).Finish().Draws.Single();
            if (draw.Epoch > 0)
                afterLearning.Add(draw.Item);
        }

        Assert.True(afterLearning.Count > 5_000);
        SampleChecks.AssertFollows(afterLearning, Judges.Four.Shares());
    }

    [Fact]
    public void Samples_follow_the_law_when_a_few_favourites_lead()
    {
        double[] strengths = [.. Enumerable.Range(1, 20).Select(rank => 1.0 / rank / rank)];
        var run = new AskRun(new AskSettings(20, Seed: 6) { Count = 5_000 });
        SampleChecks.AssertFollows(new Panel(run, Judges.Of(strengths, 6)).Finish().Samples, strengths.Shares());
        Assert.True(PairRates.HasFewFavourites(run.Epoch!.Strengths));
    }

    private static AskEpoch FixedEpoch(AskSettings settings, double horizon)
    {
        var planned = AskPlanner.Plan(settings, AskCheckpoint.Start(settings.ItemCount));
        return planned with { Horizon = horizon, HorizonStep = 0, Samples = settings.SamplesWanted };
    }

    /// <summary>
    /// In short epochs, as the engine's are: a question is shared only while two positions are close.
    /// </summary>
    private static int[] PlainSamples(Mistake mistake)
    {
        const int InEpoch = 10;
        var epoch = FixedEpoch(new AskSettings(4, Seed: 0), SmallHorizon);
        IEnumerable<int> Epoch(int seed) =>
            new PlainAsker(seed, epoch, Judges.Of(Judges.Four, seed), mistake).Samples().Take(InEpoch);
        return [.. Enumerable.Range(0, Many / InEpoch).SelectMany(Epoch)];
    }
}
