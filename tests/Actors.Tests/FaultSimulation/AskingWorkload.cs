using DistributedSampler.Actors.Tests.Asking;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>
/// Three judges at once, who may be late or walk away. The samples must be those of one question at a time, and the
/// store must hold each acknowledged answer once.
/// </summary>
internal static class AskingWorkload
{
    private const double LeaseSeconds = 1;

    private static readonly double[] Rates = [0, 0.05];

    public static async Task Play(Trial trial)
    {
        var isDistinct = trial.Coins.Next(2) == 0;
        var input = new AskCase(new AskSettings(5, trial.Seed) { Count = isDistinct ? 4 : 8, Distinct = isDistinct });
        trial.Store.Asking.Create(input.Spec, input.Names, [.. input.Names.Select(_ => "")]);

        var judged = await Task.WhenAll(Judge(trial, input), Judge(trial, input), Judge(trial, input));
        var ended = await trial.Ended();

        Assert.Equal(RunStatus.Completed, ended.Progress.Status);
        Assert.Equal(input.Expected(), trial.Samples());
        AssertStoredOnce(trial, input, [.. judged.SelectMany(questions => questions)]);
    }

    public static void AssertStoredOnce(Trial trial, AskCase input, Question[] acknowledged)
    {
        var given = acknowledged.Select(question => $"{question} {input.VerdictOn(question)}");
        var stored = trial
            .Store.Asking.ReadAnswers(Trial.RunId)
            .Select(answer => $"{answer.Question} {answer.Verdict}");
        Assert.Equal(given.Order(StringComparer.Ordinal), stored.Order(StringComparer.Ordinal));
        Assert.Equal(acknowledged.Length, trial.Store.Find(Trial.RunId)!.Accounts.Read);
    }

    /// <summary>Returns the questions whose answers were acknowledged.</summary>
    private static async Task<List<Question>> Judge(Trial trial, AskCase input)
    {
        var answered = new List<Question>();
        while (true)
        {
            var lent = await trial.Ask<LentQuestions>(new LendQuestions(trial.Coins.Next(1, 6), LeaseSeconds));
            if (lent.Status != RunStatus.Running)
                return answered;

            await trial.Pause(trial.Mischief.Strikes("judge is slow", Rates) ? 5000 : 200);
            if (lent.Leases.Length == 0 || trial.Mischief.Strikes("judge walks away", Rates))
                continue;
            await trial.Ask<AnswerReceipt>(new PostAnswers(input.Answer(lent.Leases)));
            answered.AddRange(lent.Leases.Select(lease => lease.Question));
        }
    }
}
