using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>Every answer that a run took, counted for its leaderboard. Nothing here steers a draw.</summary>
internal sealed class AnswerTotals(AskCheckpoint start)
{
    private readonly WinCountsBuilder _wins = new();

    public long FirstWins { get; private set; } = start.FirstWins;

    public long SecondWins { get; private set; } = start.SecondWins;

    public long Ties { get; private set; } = start.Ties;

    public long Count => FirstWins + SecondWins + Ties;

    /// <summary>Null until some answer has named a winner.</summary>
    public Lean? Lean => FirstWins + SecondWins == 0 ? null : new Lean(FirstWins, SecondWins);

    public WinCounts Wins() => start.Wins.Merge(_wins.Build(start.Tally.Length));

    public AskCheckpoint AddTo(AskCheckpoint checkpoint) =>
        checkpoint with
        {
            Wins = Wins(),
            FirstWins = FirstWins,
            SecondWins = SecondWins,
            Ties = Ties,
        };

    public void Add(Question question, Verdict verdict)
    {
        switch (verdict)
        {
            case Verdict.First:
                FirstWins++;
                _wins.AddPair(question.First, question.Second);
                break;
            case Verdict.Second:
                SecondWins++;
                _wins.AddPair(question.Second, question.First);
                break;
            case Verdict.Tie:
                Ties++;
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(verdict), verdict, "It must be First, Second or Tie.");
        }
    }
}
