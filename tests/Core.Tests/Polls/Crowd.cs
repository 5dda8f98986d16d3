using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Polls;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Tests.Methods.Asking;

namespace DistributedSampler.Core.Tests.Polls;

/// <summary>Voters who follow the model. Their ties depend on the pair, and a third of them stop early.</summary>
internal sealed class Crowd(double[] strengths, int winners, int seed)
{
    private readonly Func<Question, Verdict> _vote = Judges.Of(strengths, seed, TieChance);
    private Xoshiro _random = Xoshiro.For(seed, Purpose.Simulation);

    public PollSettings Settings { get; } =
        new(strengths.Length, winners, PollSettings.UsualQuestions(strengths.Length), new PollSeed($"{seed}"));

    public List<(Question Question, Verdict Verdict)> AfterClose { get; } = [];

    public Poll Open(int voters)
    {
        var poll = new Poll(Settings);
        for (var voter = 0; voter < voters; voter++)
            AddVoter(poll);
        return poll;
    }

    public void AddVoter(Poll poll)
    {
        var all = Settings.QuestionsPerVoter;
        var answered = _random.Below(3) == 0 ? _random.Below(all) : all;
        foreach (var question in poll.Box.Unanswered(poll.Box.Join()).Take(answered))
            poll.Vote(question.Id, _vote(question));
    }

    /// <summary>Closes the poll, and answers whatever else its draw needs.</summary>
    public Poll Finish(Poll poll)
    {
        poll.Close();
        var judge = Judges.Of(strengths, ~seed, TieChance);
        for (poll.Finishing?.Plan(); poll.Finishing?.Next() is { } question; poll.Finishing.Plan())
        {
            AfterClose.Add((question, judge(question)));
            poll.Finishing.Answer(question.Id, judge(question));
        }

        return poll;
    }

    private static double TieChance(int first, int second) => (first + second) % 3 * 0.1;
}
