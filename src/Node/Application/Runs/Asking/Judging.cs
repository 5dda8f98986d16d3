using System.Globalization;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Polls;

namespace DistributedSampler.Node.Application.Runs.Asking;

/// <summary>What a remote judge or a voter does: borrow a run's questions, and answer them.</summary>
internal sealed class Judging(RunGateway runs, PollDirectory polls)
{
    private const int MostAnswers = 10_000;

    /// <summary>Checked here, since a run that does not ask may be on a node too old to know these requests.</summary>
    public static async Task<RunView> RequireAsking(RunGateway runs, string id)
    {
        var run = await runs.Stored(id);
        if (run.Spec.Asking is not null)
            return run;
        throw new RejectedException(
            Rejection.Conflict,
            "This run asks no questions.",
            "Start one with the source \"ask\"."
        );
    }

    public async Task<QuestionList> Lend(string id, QuestionRequest request, string? voter)
    {
        if (request.Count < 1)
            throw new InvalidInputException($"count must be at least 1, not {request.Count}.");
        var count = (int)Math.Min(request.Count ?? 1, Limits.AskParallel);
        var timeout = AskingStart.CheckTimeout(request.Timeout);

        var (run, voterKey) = await Find(id, voter);
        if (run.Progress.Status != RunStatus.Running && run.Spec.Poll is null)
            return new QuestionList { Questions = [], Status = run.Progress.Status };

        // Read first, so that no lease is lost to a failure of the store afterwards.
        var items = runs.Cache.Refresh<ShownItems>(run, known => known ?? ReadItems(id));
        var lent = await runs.Ask<LentQuestions>(id, new LendQuestions(count, timeout) { VoterKey = voterKey });
        return new QuestionList
        {
            Questions = Array.ConvertAll(lent.Leases, items.Show),
            Status = lent.Status,
            Voter = lent.Voter is var (stage, number, votes) ? new VoterBody(stage, number, votes) : null,
        };
    }

    public async Task<AnswerReceipt> Answer(string id, AnswerList list, string? voter)
    {
        if (list.Answers is not { } answers)
            throw new InvalidInputException("answers must be a list, each with an id and a winner.");
        if (answers.Length > MostAnswers)
        {
            throw new RejectedException(
                Rejection.TooLarge,
                $"There are {answers.Length:N0} answers, and the limit is {MostAnswers:N0}.",
                "Send them in parts."
            );
        }

        PostedAnswer[] posted = [.. answers.Select(Read)];
        var (_, voterKey) = await Find(id, voter);
        return await runs.Ask<AnswerReceipt>(id, new PostAnswers(posted) { VoterKey = voterKey });
    }

    private static PostedAnswer Read(AnswerBody? answer, int index)
    {
        InvalidInputException Wrong(string cause) =>
            new Fault(cause, "None of these answers was added.") { Place = $"Answer {index + 1:N0}" }.ToException();

        if (answer?.Id is not { } id)
            throw Wrong("it has no id. Send the one that its question came with.");

        Verdict? verdict = answer.Winner switch
        {
            "first" => Verdict.First,
            "second" => Verdict.Second,
            "tie" => Verdict.Tie,
            "skip" => null,
            null => throw Wrong("it has no winner. Send first, second, tie or skip."),
            var other => throw Wrong($"winner is {SafeText.Quote(other)}, and must be first, second, tie or skip."),
        };
        if (!long.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var lease))
            throw RejectedException.Of(Refusals.NeverLent(id));
        return new PostedAnswer(lease, verdict);
    }

    private async Task<(RunView Run, string VoterKey)> Find(string id, string? voter)
    {
        var run = await polls.Find(id) ?? await RequireAsking(runs, id);
        return (run, run.Spec.Poll is null ? "" : VoteTokens.VoterKeyOf(voter, id));
    }

    private ShownItems ReadItems(string id)
    {
        var names = runs.Store.ReadNames(id);
        var texts = runs.Store.Asking.ReadTexts(id);
        if (texts.All(text => text.Length == 0))
            return new ShownItems([.. names], null);

        // Among items that have texts, one with none is shown by its name.
        return new ShownItems([.. names], [.. texts.Select((text, item) => text.Length > 0 ? text : names[item])]);
    }

    private sealed record ShownItems(string[] Names, string[]? Texts)
    {
        public QuestionBody Show(QuestionLease lease) =>
            new()
            {
                Id = lease.Id.ToString(CultureInfo.InvariantCulture),
                First = Names[lease.Question.First],
                Second = Names[lease.Question.Second],
                FirstText = Texts?[lease.Question.First],
                SecondText = Texts?[lease.Question.Second],
            };
    }
}
