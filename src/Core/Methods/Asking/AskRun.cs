using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>
/// An asking run, with no clock and no I/O. Its samples depend on the settings and on the answer to each id: never on
/// the order of the answers, nor on how many questions are out. It is not safe for several threads.
/// </summary>
internal sealed class AskRun
{
    private readonly List<Draw> _draws = [];
    private readonly long[] _tally;

    // The totals of the epochs that have ended, and the one that has not.
    private AskCheckpoint _past;
    private RunningEpoch? _running;
    private AskStop? _stop;

    /// <exception cref="InvalidInputException">The settings cannot be used.</exception>
    public AskRun(AskSettings settings, AskCheckpoint? checkpoint = null)
    {
        if (settings.FindProblem() is { } fault)
            throw fault.ToException();

        _past = checkpoint ?? AskCheckpoint.Start(settings.ItemCount);
        _tally = [.. _past.Tally];
        Settings = settings;
        SampleCount = _tally.Sum();
        Answers = new AnswerTotals(_past);
    }

    public AskSettings Settings { get; }

    public RunStatus Status { get; private set; }

    public long SampleCount { get; private set; }

    public AnswerTotals Answers { get; }

    /// <summary>The samples of each item.</summary>
    public IReadOnlyList<long> Tally => _tally;

    public long Attempts => _past.Attempts + (_running?.Attempts ?? 0);

    /// <summary>The running epoch, or else the last; null before the first.</summary>
    public AskEpoch? Epoch => _running?.Plan ?? _past.Last?.Epoch;

    /// <summary>The share of the items that the running attempt has placed. It falls back when one fails.</summary>
    public double Progress => _running?.Progress ?? 0;

    /// <summary>No question comes before <see cref="Plan"/> or <see cref="Begin"/>.</summary>
    public bool NeedsPlan => Status == RunStatus.Running && _running is null;

    /// <summary>Why the run stopped short, unless it was cancelled.</summary>
    public Fault? Shortfall => _stop is { } stop ? StopRules.Explain(stop, Settings, Answers) : null;

    /// <summary>Ties count as skipped, and other answers as unused until an attempt reads them.</summary>
    public Accounts Accounts
    {
        get
        {
            var usedTies = _past.UsedTies + (_running?.Book.ReadTies ?? 0);
            var sampling = _past.Used + (_running?.Book.Read ?? 0) - usedTies;
            return new Accounts(0, sampling, Answers.Count - Answers.Ties - sampling, Answers.Ties);
        }
    }

    private long Budget => Settings.Budget ?? long.MaxValue;

    private long QuestionsLeft => Budget - _past.Used - _past.Wasted - _running!.Book.Put;

    /// <summary>What a new run needs to go on from here. There is one only while <see cref="NeedsPlan"/>.</summary>
    public AskCheckpoint Checkpoint()
    {
        RequireNeedsPlan();
        return Answers.AddTo(_past);
    }

    /// <summary>Plans and begins the next epoch, if one is due.</summary>
    public void Plan()
    {
        if (NeedsPlan)
            Begin(AskPlanner.Plan(Settings, _past));
    }

    public void Begin(AskEpoch epoch)
    {
        RequireNeedsPlan();
        _running = new RunningEpoch(Settings, epoch, mostRead: Budget - Settings.Spare - _past.Used);
        Advance();
    }

    /// <summary>
    /// A question that has not been put: the one that the run waits for, or else the likeliest to be needed. Null when
    /// more would be a waste until some are answered. One that gets no answer must be put again, unchanged.
    /// </summary>
    public Question? Next()
    {
        if (Status != RunStatus.Running || _running is null || QuestionsLeft <= 0)
            return null;

        var question = _running.Next(Settings.Budget is null ? long.MaxValue : Settings.Spare - _past.Wasted);
        StopIfOutOfQuestions();
        return question;
    }

    /// <summary>Whether <see cref="Answer"/> would take an answer with this id.</summary>
    public bool Awaits(long id) => Status == RunStatus.Running && _running?.Book.FindUnanswered(id) is not null;

    /// <summary>
    /// Takes an answer, also to a question that was put before a restart. Returns false, and counts nothing, if the
    /// question has its answer or its epoch is over.
    /// </summary>
    public bool Answer(long id, Verdict verdict)
    {
        if (Status != RunStatus.Running || _running?.Book.FindUnanswered(id) is not var (tick, order))
            return false;

        Answers.Add(_running.Book.QuestionOf(tick, order), verdict);
        _running.Book.Record(tick, order, verdict);
        Advance();
        return true;
    }

    /// <summary>
    /// Counts an answer for the leaderboard alone, such as one that came after its lease or its epoch.
    /// </summary>
    public void AddUnused(Question question, Verdict verdict) => Answers.Add(question, verdict);

    /// <summary>The samples released since the last call.</summary>
    public Draw[] TakeDraws()
    {
        Draw[] draws = [.. _draws];
        _draws.Clear();
        return draws;
    }

    public void Cancel()
    {
        if (Status == RunStatus.Running)
            Status = RunStatus.Cancelled;
    }

    private void Advance()
    {
        var running = _running!;
        while (Status == RunStatus.Running && running.Advance() is { } item)
        {
            Release(item);
            var oneIsLeft = Settings.Distinct && SampleCount == Settings.ItemCount - 1;
            if (oneIsLeft && Status == RunStatus.Running)
                Release(Array.IndexOf(_tally, 0));
        }

        if (Status != RunStatus.Running)
            return;

        if (running.Stop is { } stop)
            StopShort(stop);
        else if (running.IsComplete)
            EndEpoch(running);
        else
            StopIfOutOfQuestions();
    }

    private void Release(int item)
    {
        _tally[item]++;
        SampleCount++;
        _draws.Add(new Draw(SampleCount, item, _running!.Plan.Number));
        if (SampleCount == Settings.SamplesWanted)
            Status = RunStatus.Completed;
    }

    /// <summary>
    /// This costs no sample. At most the spare questions would be unread at the next one, so its attempt would have
    /// read more than the budget allows, however few had been asked ahead.
    /// </summary>
    private void StopIfOutOfQuestions()
    {
        if (QuestionsLeft <= 0 && _running!.NeedsQuestion)
            StopShort(AskStop.Budget);
    }

    private void StopShort(AskStop stop)
    {
        _stop = stop;
        Status = RunStatus.BudgetExhausted;
    }

    private void EndEpoch(RunningEpoch ended)
    {
        _past = _past with
        {
            Tally = [.. _tally],
            Last = ended.End(),
            Attempts = Attempts,
            Used = _past.Used + ended.Book.Read,
            UsedTies = _past.UsedTies + ended.Book.ReadTies,
            Wasted = _past.Wasted + ended.Book.Put - ended.Book.Read,
        };
        _running = null;
    }

    private void RequireNeedsPlan()
    {
        if (!NeedsPlan)
            throw new InvalidOperationException("The run is not between two epochs.");
    }
}
