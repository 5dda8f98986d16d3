using System.Collections.Concurrent;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

public sealed class DeterminismTests : ActorTest
{
    public static TheoryData<Method, bool, int> Runs { get; } = All();

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task Any_number_of_workers_gives_the_samples_and_accounts_of_one_thread(
        Method method,
        bool fromFile,
        int workers
    )
    {
        var settings = new RunSettings(method, 11)
        {
            Lanes = fromFile ? 1 : 8,
            BlockSize = 2000,
            Count = fromFile ? null : 300,
        };
        var input = fromFile
            ? Case.OfFile("sim:complete,items=6", 100_000, settings)
            : Case.Simulated("sim:valley,items=5", settings);
        var rig = new Rig(Sys, input, workers);

        var ended = await rig.Ended();

        var expected = input.Expected();
        Assert.True(expected.Samples.Length >= 100);
        Assert.Equal(expected.Samples, rig.Samples);
        Assert.Equal(expected.Accounts, ended.Accounts);
    }

    [Theory]
    [InlineData(Method.Cftp)]
    [InlineData(Method.Forest)]
    public async Task Results_that_come_back_out_of_order_change_nothing(Method method)
    {
        var input = Case.Simulated(
            "sim:complete,items=5",
            new RunSettings(method, 12)
            {
                Lanes = 8,
                BlockSize = 500,
                Count = 1000,
            }
        );
        var finished = new ConcurrentQueue<long>();
        var rig = new Rig(Sys, input, workers: 5, task =>
        {
            Thread.Sleep(task.Cut.Number % 4 == 0 ? 20 : 0);
            finished.Enqueue(task.Cut.Number);
            return BlockRunner.Run(task, input.Source);
        });

        await rig.Ended();

        Assert.NotEqual(finished.Order(), finished);
        Assert.Equal(input.Expected().Samples, rig.Samples);
    }

    [Theory]
    [InlineData(Method.Cftp)]
    [InlineData(Method.Forest)]
    public async Task A_worker_that_throws_is_replaced_and_its_task_redone(Method method)
    {
        var input = Case.OfFile("sim:complete,items=5", 30_000, new RunSettings(method, 13) { BlockSize = 1000 });
        var thrown = new ConcurrentDictionary<long, bool>();
        var rig = new Rig(Sys, input, workers: 2, task =>
            task.Cut.Number % 3 == 0 && thrown.TryAdd(task.Cut.Number, true)
                ? throw new InvalidOperationException("on purpose")
                : BlockRunner.Run(task, input.Source)
        );

        var ended = await rig.Ended();

        Assert.True(thrown.Count >= 10);
        Assert.Equal(thrown.Count, rig.Board.TasksRedone);
        Assert.Empty(rig.Failures);
        Assert.Equal(input.Expected().Samples, rig.Samples);
        Assert.Equal(input.Expected().Accounts, ended.Accounts);
    }

    [Fact]
    public async Task A_task_that_always_fails_pauses_the_run_with_its_cause()
    {
        var rig = new Rig(Sys, Case.Simulated("sim:complete,items=5", new RunSettings(Method.Cftp, 14)), work: _ =>
            throw new InvalidOperationException("no luck")
        );

        var paused = await rig.When(view => view.Paused is not null);

        Assert.Contains("no luck", paused.Paused, StringComparison.Ordinal);
        Assert.Equal(RefusalKind.Unavailable, (await rig.Ask<Refusal>(new GetLearned())).Kind);
    }

    [Theory]
    [InlineData(Method.Cftp, 1, 12_345)]
    [InlineData(Method.Cftp, 8, 12_345)]
    [InlineData(Method.Forest, 1, 12_345)]
    [InlineData(Method.Paper, 8, 7)]
    [InlineData(Method.Direct, 3, 1)]
    public async Task A_budget_holds_to_the_comparison(Method method, int lanes, int budget)
    {
        var rig = new Rig(
            Sys,
            Case.Simulated("sim:complete,items=6", new RunSettings(method, 15) { Lanes = lanes, Budget = budget }),
            workers: 5
        );

        var ended = await rig.Ended();

        Assert.Equal(RunStatus.BudgetExhausted, ended.Progress.Status);
        Assert.Equal(budget, ended.Accounts.Learning + ended.Accounts.Sampling);
    }

    [Fact]
    public async Task A_cancelled_run_keeps_a_prefix_of_its_samples()
    {
        var input = Case.Simulated(
            "sim:complete,items=20",
            new RunSettings(Method.Cftp, 16) { Lanes = 8, BlockSize = 1000 }
        );
        var rig = new Rig(Sys, input);
        await rig.When(view => view.Progress.SampleCount >= 50);

        await rig.Ask<Done>(new CancelRun());

        Assert.Equal(RunStatus.Cancelled, (await rig.Ask<RunView>(new GetRun())).Progress.Status);
        await rig.Ended();
        Assert.Equal(
            new SequentialRun(input.Spec.FirstState(input.Input), input.Source).Samples().Take(rig.Samples.Count),
            rig.Samples
        );
    }

    private static TheoryData<Method, bool, int> All()
    {
        var all = new TheoryData<Method, bool, int>();
        foreach (var method in MethodCatalog.Listening)
        {
            foreach (var (fromFile, workers) in new[] { (true, 1), (true, 5), (false, 1), (false, 5) })
                all.Add(method, fromFile, workers);
        }

        return all;
    }
}
