using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core.Polls;

/// <summary>The questions dealt while a poll is open, and the votes on them. Voters count from 1.</summary>
internal sealed class BallotBox(PollSettings settings)
{
    private readonly PollPairs _pairs = new(settings);
    private readonly int _perVoter = settings.QuestionsPerVoter;
    private readonly List<(Question Question, Verdict? Verdict)> _slots = [];
    private readonly List<int> _votesByVoter = [];

    /// <summary>Voters who have been dealt their questions.</summary>
    public int Joined => _votesByVoter.Count;

    /// <summary>Those who have answered any.</summary>
    public int Voted { get; private set; }

    /// <summary>Those who have answered all.</summary>
    public int Finished { get; private set; }

    public int VoteCount { get; private set; }

    /// <summary>Questions have the ids from 1 to this.</summary>
    public long LastId => _slots.Count;

    /// <summary>By id. In the order of their arrival, whoever wrote a transcript could try orders for a winner.</summary>
    public IEnumerable<(Question Question, Verdict Verdict)> Votes =>
        _slots.Where(slot => slot.Verdict is not null).Select(slot => (slot.Question, slot.Verdict!.Value));

    /// <summary>Who is dealt the question with this id, which must be positive.</summary>
    public static long VoterOf(long id, int questionsPerVoter) => ((id - 1) / questionsPerVoter) + 1;

    /// <summary>Deals a new voter their questions, and returns their number.</summary>
    public int Join()
    {
        _votesByVoter.Add(0);
        foreach (var question in _pairs.Of(Joined))
            _slots.Add((question, null));
        return Joined;
    }

    public int VotesOf(int voter) => _votesByVoter[voter - 1];

    public IEnumerable<Question> Unanswered(int voter) =>
        _slots
            .Slice((voter - 1) * _perVoter, _perVoter)
            .Where(slot => slot.Verdict is null)
            .Select(slot => slot.Question);

    public long VoterOf(long id) => VoterOf(id, _perVoter);

    public Question QuestionOf(long id) => _slots[(int)id - 1].Question;

    public bool IsAnswered(long id) => _slots[(int)id - 1].Verdict is not null;

    public void Vote(long id, Verdict verdict)
    {
        if (IsAnswered(id))
            throw new InvalidOperationException($"Question {id} has its answer.");

        _slots[(int)id - 1] = (QuestionOf(id), verdict);
        var votes = ++_votesByVoter[(int)VoterOf(id) - 1];
        VoteCount++;
        Voted += votes == 1 ? 1 : 0;
        Finished += votes == _perVoter ? 1 : 0;
    }
}
