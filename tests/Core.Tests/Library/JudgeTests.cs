using System.Collections.Concurrent;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Tests.Methods.Asking;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Library;

public sealed class JudgeTests
{
    private static readonly string[] Items = ["a", "b", "c", "d"];
    private static readonly Func<Question, Verdict> Model = Judges.Of(Judges.Four, seed: 1);

    [Fact]
    public async Task Samples_follow_the_judge_and_the_answers_can_be_fitted()
    {
        var judge = new Judge((matchup, _) => Task.FromResult(Decide(matchup)));
        var result = await judge.DrawAsync(Items, new DrawOptions { Count = 5_000, Seed = 1 });

        SampleChecks.AssertFollows([.. result.Samples.Select(name => name[0] - 'a')], Judges.Four.Shares());
        Assert.Equal(RunStatus.Completed, result.Status);
        Assert.Null(result.Shortfall);
        Assert.Empty(result.Guarantee.Caveats);
        Assert.Equal(result.Accounts.Read, result.Answers.Count);
        Assert.Equal(["b", "d", "a", "c"], result.Answers.Fit().Items.Select(item => item.Item));
    }

    [Fact]
    public async Task Answers_on_many_threads_give_the_same_samples_and_no_callback_outlives_the_run()
    {
        var running = 0;
        var counts = new ConcurrentBag<int>();
        var slow = new Judge(
            async (matchup, _) =>
            {
                counts.Add(Interlocked.Increment(ref running));
                await Task.Delay((int)(matchup.Id % 3), CancellationToken.None);
                Interlocked.Decrement(ref running);
                return Decide(matchup);
            }
        );
        var quick = new Judge((matchup, _) => Task.FromResult(Decide(matchup)));
        var options = new DrawOptions { Count = 40, Seed = 2 };

        var together = await slow.DrawAsync(Items, options with { Parallel = 5 });
        Assert.Equal(0, running);
        Assert.InRange(counts.Max(), 2, 5);
        Assert.Equal(counts.Count, together.Accounts.Read);
        Assert.Equal((await quick.DrawAsync(Items, options)).Samples, together.Samples);
    }

    [Fact]
    public async Task Cancelling_keeps_the_samples_although_the_judge_hangs_and_stored_answers_resume_the_draw()
    {
        using var cancel = new CancellationTokenSource();
        var stored = new Dictionary<long, Verdict>();
        var hanging = new Judge(
            (matchup, _) =>
            {
                if (stored.Count == 100)
                {
                    cancel.CancelAfter(1);
                    return new TaskCompletionSource<Verdict>().Task;
                }

                stored[matchup.Id] = Decide(matchup);
                return Task.FromResult(stored[matchup.Id]);
            }
        );
        var options = new DrawOptions { Count = 50, Seed = 3 };
        var cut = await hanging.DrawAsync(Items, options, cancel.Token);
        Assert.Equal((RunStatus.Cancelled, 100), (cut.Status, cut.Accounts.Read));
        Assert.NotEmpty(cut.Samples);

        var resuming = new Judge(
            (matchup, _) => Task.FromResult(stored.Remove(matchup.Id, out var verdict) ? verdict : Decide(matchup))
        );
        var whole = await resuming.DrawAsync(Items, options);
        Assert.Empty(stored);
        Assert.Equal(cut.Samples, whole.Samples.Take(cut.Samples.Count));
    }

    [Fact]
    public async Task A_cancelled_token_asks_nothing()
    {
        var judge = new Judge((_, _) => throw new InvalidOperationException("It was asked."));
        var result = await judge.DrawAsync(Items, cancel: new CancellationToken(canceled: true));
        Assert.Equal((RunStatus.Cancelled, 0), (result.Status, result.Accounts.Read));
    }

    [Theory]
    [InlineData(typeof(IOException))]
    [InlineData(typeof(TaskCanceledException))]
    public async Task A_failure_of_the_callback_is_passed_on_and_cancels_the_other_questions(Type failure)
    {
        var tokens = new List<CancellationToken>();
        var judge = new Judge(
            async (_, cancel) =>
            {
                tokens.Add(cancel);
                if (tokens.Count == 1)
                    await Task.Delay(Timeout.Infinite, cancel);
                throw (Exception)Activator.CreateInstance(failure)!;
            }
        );
        string[] many = [.. Enumerable.Range(0, 20).Select(item => $"item{item}")];
        await Assert.ThrowsAsync(failure, () => judge.DrawAsync(many, new DrawOptions { Parallel = 2, Seed = 1 }));
        Assert.True(tokens[0].IsCancellationRequested);
    }

    [Fact]
    public async Task A_run_that_stops_short_says_why()
    {
        var judge = new Judge((matchup, _) => Task.FromResult(Decide(matchup)));
        var result = await judge.DrawAsync(
            Items,
            new DrawOptions
            {
                Count = 100,
                Budget = 30,
                Seed = 1,
            }
        );
        Assert.Equal((RunStatus.BudgetExhausted, 30), (result.Status, result.Accounts.Read));
        Assert.Equal("The budget of 30 questions ran out. Raise Budget to allow more.", result.Shortfall);
    }

    [Fact]
    public async Task Bad_input_is_refused_before_any_question()
    {
        var judge = new Judge((_, _) => throw new InvalidOperationException("It was asked."));
        async Task<string> Refusal(IEnumerable<string> items, DrawOptions? options = null) =>
            (await Assert.ThrowsAsync<InvalidInputException>(() => judge.DrawAsync(items, options))).Message;

        Assert.Contains("not 1", await Refusal(["a"]));
        Assert.Contains("'a' is listed twice", await Refusal(["a", "b", "a"]));
        Assert.Contains("blank", await Refusal(["a", " "]));
        Assert.Contains("more than 5,000", await Refusal(Enumerable.Range(0, int.MaxValue).Select(item => $"{item}")));
        Assert.StartsWith("Parallel must", await Refusal(Items, new DrawOptions { Parallel = 0 }));
        Assert.StartsWith("Budget must", await Refusal(Items, new DrawOptions { Budget = -9, Parallel = 2 }));
        Assert.Contains("Count = 4", await Refusal(Items, new DrawOptions { Count = 5, Distinct = true }));
    }

    private static Verdict Decide(Matchup matchup) =>
        Model(new Question(matchup.Id, matchup.First[0] - 'a', matchup.Second[0] - 'a'));
}
