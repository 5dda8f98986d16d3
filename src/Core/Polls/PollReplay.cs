using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core.Polls;

/// <summary>The winners that follow from a poll's settings and answers.</summary>
/// <param name="Winners">All that the answers lead to.</param>
/// <param name="Status">Running if the answers end before the draw does.</param>
/// <param name="Problem">Why the answers cannot be those of such a poll; null if they can.</param>
internal sealed record PollReplay(IReadOnlyList<int> Winners, RunStatus Status, Fault? Problem)
{
    /// <param name="settings">The poll's.</param>
    /// <param name="votes">The answers while it was open, in any order.</param>
    /// <param name="wasClosed">False for a poll that was cancelled while it was open.</param>
    /// <param name="afterClose">The answers that finished the draw, in any order.</param>
    /// <exception cref="InvalidInputException">The settings cannot be used.</exception>
    public static PollReplay Of(
        PollSettings settings,
        IEnumerable<(Question Question, Verdict Verdict)> votes,
        bool wasClosed,
        IReadOnlyCollection<(Question Question, Verdict Verdict)> afterClose
    )
    {
        var poll = new Poll(settings);
        foreach (var (question, verdict) in votes)
        {
            if (FindProblem(poll, question) is { } problem)
                return new PollReplay([], poll.Status, problem);
            poll.Vote(question.Id, verdict);
        }

        if (wasClosed)
            poll.Close();
        if (poll.Finishing is not { } finishing)
        {
            var needless =
                afterClose.Count > 0 ? new Fault("It has answers after the close, where none was needed.") : null;
            return new PollReplay(poll.Winners, poll.Status, needless);
        }

        List<int> atClose = [.. poll.Winners];
        var rest = AskReplay.Of(finishing, afterClose);
        return new PollReplay([.. atClose, .. rest.Draws.Select(draw => draw.Item)], rest.Status, rest.Problem);
    }

    /// <summary>Deals the questions up to this one, and compares.</summary>
    private static Fault? FindProblem(Poll poll, Question question)
    {
        var box = poll.Box;
        if (question.Id < 1 || box.VoterOf(question.Id) > poll.Settings.MostVoters)
            return new Fault($"No voter can have had question {question.Id}.");

        while (box.LastId < question.Id)
            box.Join();
        if (box.QuestionOf(question.Id) != question)
            return new Fault($"The answer to question {question.Id} is about another pair or order.");
        return box.IsAnswered(question.Id) ? new Fault($"Question {question.Id} has more than one answer.") : null;
    }
}
