using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>The attempts on one set of clocks.</summary>
internal sealed class RunningEpoch
{
    /// <summary>The horizon settles where this share of the attempts is accepted.</summary>
    private const double AcceptedShare = 0.65;

    /// <summary>So many failures show that the items are far from equal, and that learning comes cheaper.</summary>
    private const int FailuresBeforeLearning = 4;

    private readonly AskSettings _settings;
    private readonly Clocks _clocks;
    private readonly AskKernel _kernel;
    private readonly Lookahead _lookahead;
    private readonly SplitMix _stopTimes;
    private readonly SplitMix _learnerRoots;
    private readonly ItemPicker _byEstimate;
    private readonly long _mostRead;
    private double _horizon;
    private long _samples;
    private int _failures;
    private double _timeAtSample;
    private long _cardsAtSample;
    private Survey? _survey;
    private int _halfPut = Tick.None;

    /// <param name="settings">The run's.</param>
    /// <param name="plan">The tuning.</param>
    /// <param name="mostRead">The most answers that its attempts may read.</param>
    public RunningEpoch(AskSettings settings, AskEpoch plan, long mostRead)
    {
        _settings = settings;
        _mostRead = mostRead;
        _horizon = plan.Horizon;
        _clocks = new Clocks(settings.Seed, plan);
        _kernel = new AskKernel(_clocks);
        _stopTimes = SplitMix.For(settings.Seed, Purpose.StopTime, plan.Number);
        _learnerRoots = SplitMix.For(settings.Seed, Purpose.LearnerRoot, plan.Number);
        _byEstimate = new ItemPicker(plan.Strengths);
        Plan = plan;
        Book = new QuestionBook(settings, plan, _clocks);
        _lookahead = new Lookahead(_clocks, Book, _kernel, settings.QuestionsPerPair);
        BeginAttempt();
    }

    public AskEpoch Plan { get; }

    public QuestionBook Book { get; }

    /// <summary>Those that have ended.</summary>
    public long Attempts { get; private set; }

    public bool IsComplete { get; private set; }

    public AskStop? Stop { get; private set; }

    public double Progress => (double)_kernel.TreeSize / _kernel.Items.Count;

    /// <summary>Whether a question that the attempt waits for has yet to be put.</summary>
    public bool NeedsQuestion => !Book.IsPut(_clocks[Needed]);

    private int Needed => _survey?.Needed ?? _kernel.Needed;

    /// <summary>Goes on until the next sample, whose id it returns, or until it lacks an answer or ends.</summary>
    public int? Advance()
    {
        while (!IsComplete && Stop is null)
        {
            _survey?.Advance();
            var state = _survey is null ? _kernel.Advance() : AttemptState.Waiting;
            if (state == AttemptState.Accepted)
                return Accept();

            if (state == AttemptState.Failed)
                Fail();
            else if (_survey is { Needed: Tick.None })
                IsComplete = true;
            else if (Book.Read + _settings.QuestionsPerPair > _mostRead)
                Stop = AskStop.Budget;
            else if (Book.IsAnswered(_clocks[Needed]))
                Read(Needed);
            else
                break;
        }

        return null;
    }

    /// <param name="spare">The most questions that may be unread when the next sample comes.</param>
    public Question? Next(long spare)
    {
        var tick = NeedsQuestion ? Needed : Tick.None;
        if (_halfPut != Tick.None && !Book.IsPut(_clocks[_halfPut]))
            tick = _halfPut;
        if (tick == Tick.None)
            tick = _lookahead.Choose(Needed, Plan.Samples - _samples, spare, passOver: _survey?.Done + 1 ?? 0);
        if (tick == Tick.None)
            return null;

        _halfPut = tick;
        return Book.PutNext(tick);
    }

    public EndedEpoch End()
    {
        var (wins, ties) = Book.ReadResults();
        return new EndedEpoch(Plan, wins, ties, _horizon);
    }

    private void Read(int tick)
    {
        Book.MarkRead(tick);
        _lookahead.NoteRead(tick);
    }

    private int Accept()
    {
        var root = _kernel.Root;

        // After a distinct draw, what follows depends on the sample in any case.
        if (_settings.Distinct)
            _kernel.Retire(root);
        else
            HideRootFromLearner();

        Attempts++;
        _samples++;
        _failures = 0;
        _timeAtSample = _kernel.TimeSpent;
        _cardsAtSample = _kernel.Cards;
        _horizon /= 1 + (Plan.HorizonStep * (1 - AcceptedShare) / AcceptedShare);
        _lookahead.Reset();

        // Ticks are kept until the epoch ends, so its length bounds the memory.
        var longest = Math.Max(1 << 15, 256 * _clocks.ItemCount);
        var isLong = _kernel.FurthestPosition * _clocks.TicksPerUnit > longest;
        var lostHub = _settings.Distinct && root == _clocks.Hub;
        IsComplete = _samples == Plan.Samples || isLong || lostHub || _kernel.Items.Count < 2;
        if (!IsComplete)
            BeginAttempt();
        return Plan.Items[root];
    }

    private void Fail()
    {
        Attempts++;
        _failures++;

        // A long run of failures shows that the horizon is far too short.
        _horizon *= 1 + (Plan.HorizonStep * Math.Max(1, _failures - 3));
        if (_settings.Budget is null)
        {
            var time = _kernel.TimeSpent - _timeAtSample;
            Stop = StopRules.WithoutBudget(_kernel.Items.Count, _failures, time, _kernel.Cards - _cardsAtSample);
        }

        BeginAttempt();
        var isUntaught = Plan is { Number: 0, HorizonStep: > 0 } && _samples == 0;
        if (isUntaught && _failures >= FailuresBeforeLearning && _kernel.Cards > 0)
            _survey = new Survey(_clocks, _kernel);
    }

    private void BeginAttempt()
    {
        if ((_kernel.FurthestPosition + _horizon) * _clocks.TicksPerUnit > Clocks.MostTicks)
            Stop ??= AskStop.ClocksFull;

        var stopTime = _horizon * SplitMix.ToUnit(_stopTimes[(ulong)Attempts]);
        _kernel.Begin(_horizon, stopTime, Plan.Strengths);
    }

    /// <summary>
    /// Shows the learner the tree as if it had a root drawn from the estimate. If it saw the true one, the cost of
    /// later epochs would depend on this sample, and so would the chance that a budget lets the run complete.
    /// </summary>
    private void HideRootFromLearner()
    {
        var item = _byEstimate.Pick(SplitMix.ToUnit(_learnerRoots[(ulong)Attempts]));
        while (item != _kernel.Root)
        {
            ref var card = ref _clocks[_kernel.Passed(item)];
            card.IsReversed = true;
            item = card.Other(item);
        }
    }
}
