using DistributedSampler.Actors.Asking;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Actors.Tests.Asking;

public sealed class SavedAnswersTests : IDisposable
{
    private static readonly AskSettings Settings = new(6, 81) { Count = 10 };

    private readonly TempFolder _folder = new();
    private readonly AskCase _case = new(Settings);
    private readonly List<long> _asked = [];

    [Fact]
    public void A_run_that_is_broken_off_again_and_again_asks_nothing_twice()
    {
        var run = Resume(Settings, mostAnswers: 7);
        while (run.Status == RunStatus.Running)
            run = Resume(Settings, mostAnswers: 7);

        Assert.Equal(_case.Expected(), run.TakeDraws().Select(draw => draw.Item));
        Assert.Equal(_asked.Distinct(), _asked);
        Assert.Equal(_asked.Count, run.Answers.Count);
    }

    [Fact]
    public void A_larger_count_or_budget_goes_on_from_the_answers_so_far()
    {
        Assert.Equal(RunStatus.Completed, Resume(Settings with { Count = 2 }).Status);
        Assert.Equal(RunStatus.BudgetExhausted, Resume(Settings with { Budget = _asked.Count + 5 }).Status);

        var run = Resume(Settings);

        Assert.Equal(_case.Expected(), run.TakeDraws().Select(draw => draw.Item));
        Assert.Equal(_asked.Distinct(), _asked);
    }

    [Fact]
    public void Answers_to_other_questions_are_refused_with_what_has_changed()
    {
        Resume(Settings, mostAnswers: 1);
        using var saved = SavedAnswers.Open(_folder.Path);
        string Refusal(AskSettings settings, string[] names, string?[]? texts = null) =>
            Assert.Throws<InvalidInputException>(() => saved.CreateOrCheck(settings, names, texts)).WithFlags();

        Assert.Equal(Settings.Seed, saved.Seed);
        Assert.Contains("--seed was 81 and is now 1", Refusal(Settings with { Seed = 1 }, _case.Names));
        Assert.Contains("--both-orders was not given", Refusal(Settings with { BothOrders = true }, _case.Names));
        Assert.Contains("--distinct was not given", Refusal(Settings with { Distinct = true }, _case.Names));
        Assert.Contains("their order", Refusal(Settings, [.. _case.Names.Reverse()]));
        Assert.Contains("texts", Refusal(Settings, _case.Names, _case.Names));
    }

    [Fact]
    public void Of_two_commands_on_one_store_only_the_later_can_add_answers()
    {
        using var earlier = SavedAnswers.Open(_folder.Path);
        earlier.CreateOrCheck(Settings, _case.Names);

        Resume(Settings, mostAnswers: 1);

        Assert.Throws<StoreException>(() => earlier.Append([new StoredAnswer(new Question(1, 0, 1), Verdict.Tie)]));
    }

    public void Dispose() => _folder.Dispose();

    private AskRun Resume(AskSettings settings, int mostAnswers = int.MaxValue)
    {
        using var saved = SavedAnswers.Open(_folder.Path);
        saved.CreateOrCheck(settings, _case.Names);
        var run = new AskRun(settings);
        Assert.Equal(_asked, saved.Replay(run).Select(answer => answer.Question.Id));

        for (var taken = 0; taken < mostAnswers; taken++)
        {
            run.Plan();
            if (run.Next() is not { } question)
                break;
            var verdict = _case.VerdictOn(question);
            _asked.Add(question.Id);
            saved.Append([new StoredAnswer(question, verdict)]);
            run.Answer(question.Id, verdict);
        }

        return run;
    }
}
