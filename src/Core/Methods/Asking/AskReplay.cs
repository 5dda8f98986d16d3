using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>The draws that follow from a run's settings and answers.</summary>
/// <param name="Draws">All that the answers lead to.</param>
/// <param name="Status">Running if the answers end before the run does.</param>
/// <param name="Problem">Why the answers cannot be those of such a run; null if they can.</param>
internal sealed record AskReplay(Draw[] Draws, RunStatus Status, Fault? Problem)
{
    /// <param name="settings">The run's.</param>
    /// <param name="answers">One for each question, in any order. Those that no attempt reads are ignored.</param>
    /// <exception cref="InvalidInputException">The settings cannot be used.</exception>
    public static AskReplay Of(AskSettings settings, IEnumerable<(Question Question, Verdict Verdict)> answers) =>
        Of(new AskRun(settings), answers);

    /// <summary>The same for a run that has had no answer since its checkpoint.</summary>
    public static AskReplay Of(AskRun run, IEnumerable<(Question Question, Verdict Verdict)> answers)
    {
        var byId = new Dictionary<long, (Question Question, Verdict Verdict)>();
        foreach (var answer in answers)
        {
            if (!byId.TryAdd(answer.Question.Id, answer))
                return Ended(run, new Fault($"Question {answer.Question.Id} has more than one answer."));
        }

        while (true)
        {
            // With nothing out, the next question is the one that the run waits for.
            run.Plan();
            if (run.Next() is not { } question || !byId.TryGetValue(question.Id, out var answer))
                return Ended(run, problem: null);
            if (answer.Question != question)
                return Ended(run, new Fault($"The answer to question {question.Id} is about another pair or order."));
            run.Answer(question.Id, answer.Verdict);
        }
    }

    private static AskReplay Ended(AskRun run, Fault? problem) => new(run.TakeDraws(), run.Status, problem);
}
