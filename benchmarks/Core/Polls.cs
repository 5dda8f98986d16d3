using DistributedSampler.Core.Polls;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Benchmarks;

/// <summary>How many voters a poll needs for its draw to be made at the close. The strengths have a ratio of 10.</summary>
internal static class Polls
{
    private const int Runs = 1_000;

    private static readonly int[] Turnouts = [5, 10, 20, 50, 100];

    public static void Print()
    {
        Console.WriteLine($"| Items | Winners | {string.Join(" | ", Turnouts.Select(voters => $"{voters} voters"))} |");
        foreach (var (items, winners) in new[] { (4, 1), (10, 1), (10, 3), (30, 1), (30, 5), (100, 1) })
        {
            var cells = Turnouts.Select(voters => Shortfall(items, winners, voters));
            Console.WriteLine($"| {items} | {winners} | {string.Join(" | ", cells)} |");
        }
    }

    /// <summary>The share of polls that fall short, and the mean answers that those then need.</summary>
    private static string Shortfall(int items, int winners, int voters)
    {
        var more = Enumerable
            .Range(0, Runs)
            .Select(seed => AnswersAfterClose(items, winners, voters, seed))
            .Where(answers => answers > 0)
            .ToList();
        return more.Count == 0 ? "0%" : $"{100.0 * more.Count / Runs:0.#}% ({more.Average():F0})";
    }

    private static long AnswersAfterClose(int items, int winners, int voters, int seed)
    {
        double[] logStrengths = [.. Enumerable.Range(0, items).Select(item => Math.Log(10) * item / (items - 1))];
        var poll = new Poll(
            new PollSettings(items, winners, PollSettings.UsualQuestions(items), new PollSeed($"{seed}"))
        );
        var crowd = new SimulatedJudge(logStrengths, seed);
        for (var voter = 0; voter < voters; voter++)
        {
            foreach (var question in poll.Box.Unanswered(poll.Box.Join()))
                poll.Vote(question.Id, crowd.Answer(question));
        }

        poll.Close();
        if (poll.Finishing is { } finishing)
            _ = new SimulatedJudge(logStrengths, ~seed).Draws(finishing).Count();
        return poll.Answers.Count - poll.Box.VoteCount;
    }
}
