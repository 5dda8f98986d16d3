using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core.Polls;

internal enum PollStage
{
    Open = 0,

    /// <summary>It is closed, and its draw needs more answers than the votes gave.</summary>
    Finishing = 1,

    Ended = 2,
}

/// <summary>
/// A poll, with no clock and no I/O. Its winners depend on the settings and on the answer to each id, and never on the
/// order of the answers. It is not safe for several threads.
/// </summary>
internal sealed class Poll
{
    private readonly AnswerTotals _votes;
    private readonly List<int> _winners = [];
    private RunStatus _status;

    /// <exception cref="InvalidInputException">The settings cannot be used.</exception>
    public Poll(PollSettings settings)
    {
        if (settings.FindProblem() is { } fault)
            throw fault.ToException();

        Settings = settings;
        Box = new BallotBox(settings);
        _votes = new AnswerTotals(AskCheckpoint.Start(settings.ItemCount));
    }

    public PollSettings Settings { get; }

    /// <summary>For reading, and for voters to join. Votes go through <see cref="Vote"/>.</summary>
    public BallotBox Box { get; }

    public bool IsClosed { get; private set; }

    /// <summary>The run that draws the winners whom the votes did not give; null unless they fell short.</summary>
    public AskRun? Finishing { get; private set; }

    public RunStatus Status => Finishing?.Status ?? _status;

    public PollStage Stage => StageOf(Status, IsClosed);

    /// <summary>The votes, and the answers after the close.</summary>
    public AnswerTotals Answers => Finishing?.Answers ?? _votes;

    /// <summary>Decided answers that have gone into the draw.</summary>
    public long Used => Finishing?.Accounts.Sampling ?? (IsClosed ? _votes.Count - _votes.Ties : 0);

    /// <summary>Those drawn so far, in order.</summary>
    public IReadOnlyList<int> Winners
    {
        get
        {
            _winners.AddRange(Finishing?.TakeDraws().Select(draw => draw.Item) ?? []);
            return _winners;
        }
    }

    public static PollStage StageOf(RunStatus status, bool isClosed) =>
        (status, isClosed) switch
        {
            (RunStatus.Running, false) => PollStage.Open,
            (RunStatus.Running, true) => PollStage.Finishing,
            _ => PollStage.Ended,
        };

    public void Vote(long id, Verdict verdict)
    {
        RequireOpen();
        Box.Vote(id, verdict);
        _votes.Add(Box.QuestionOf(id), verdict);
    }

    /// <summary>Makes the one draw from the votes. To try them a second time would favour the votes that fell short.</summary>
    public void Close()
    {
        RequireOpen();
        IsClosed = true;
        _winners.AddRange(ClosingDraw.Of(Settings, Box.Votes));
        if (_winners.Count == Settings.Winners)
            _status = RunStatus.Completed;
        else
            Finishing = new AskRun(Settings.Finishing, AtClose());
    }

    public void Cancel()
    {
        Finishing?.Cancel();
        if (_status == RunStatus.Running)
            _status = RunStatus.Cancelled;
    }

    /// <summary>A run that goes on from here keeps the winners, and has the votes for its leaderboard alone.</summary>
    private AskCheckpoint AtClose()
    {
        var tally = new long[Settings.ItemCount];
        foreach (var winner in _winners)
            tally[winner] = 1;
        return _votes.AddTo(new AskCheckpoint(tally) { Used = _votes.Count, UsedTies = _votes.Ties });
    }

    private void RequireOpen()
    {
        if (Stage != PollStage.Open)
            throw new InvalidOperationException("The poll is not open.");
    }
}
