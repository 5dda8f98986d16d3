using DistributedSampler.Actors.Asking;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests.Asking;

/// <summary>The real state and recovery of an asking run, among unreliable judges and with a store in lists.</summary>
internal sealed class UnrulyRun
{
    private readonly AskCase _case;
    private readonly Random _random;
    private readonly List<AskingEvent> _log = [];
    private readonly List<QuestionLease> _lent = [];
    private readonly Dictionary<long, long> _latestLease = [];
    private byte[]? _snapshot;
    private AskingRecovery _live;
    private long _now;

    public UnrulyRun(AskCase input, Random random)
    {
        _case = input;
        _random = random;
        _live = Recover();
    }

    public AskingState State => _live.State;

    public List<int> Samples { get; } = [];

    public IReadOnlyCollection<long> Questions => _latestLease.Keys;

    public long Acknowledged { get; private set; }

    public long Late { get; private set; }

    public static RunView Stored(AskCase input, long samples)
    {
        var feed = input.Spec.FirstFeed(new RunInput(0, 0, input.Names.Length, Closed: false));
        return new RunView(input.Spec, feed, new RunProgress { SampleCount = samples }, new Outbox());
    }

    public void Finish()
    {
        for (var step = 0; State.Run.Status == RunStatus.Running; step++)
        {
            Assert.True(step < 100_000, "The run is stuck.");

            // Now and then so much time passes that even a doubled lease runs out before the next crash.
            _now += _random.Next(50) == 0 ? 1_000_000 : _random.Next(2000);
            switch (_random.Next(20))
            {
                case 0:
                    _live = Recover();
                    break;
                case < 3:
                    Release();
                    break;
                case < 8:
                    Lend();
                    break;
                default:
                    Answer();
                    break;
            }
        }

        _live = Recover();
        Assert.NotEqual(RunStatus.Running, State.Run.Status);
        Release();
    }

    private void Lend()
    {
        if (State.Run.NeedsPlan)
            _live.Commits.BeginEpoch(AskPlanner.Plan(_case.Settings, _live.Commits.EndEpoch()));
        foreach (var lease in State.Lend(new LendQuestions(_random.Next(1, 5)), _now))
        {
            _latestLease[lease.Question.Id] = lease.Id;
            _lent.Add(lease);
        }

        _log.AddRange(State.TakeEvents());
    }

    private void Answer()
    {
        if (_lent.Count == 0)
            return;

        // A lease that stays in the list is answered again later.
        var lease = _lent[_random.Next(_lent.Count)];
        if (_random.Next(5) > 0)
            _lent.Remove(lease);

        var isLatest = _latestLease[lease.Question.Id] == lease.Id;
        var answer = isLatest ? _case.Answer([lease])[0] : _case.Contradict(lease);
        PostedAnswer[] posted = _random.Next(10) switch
        {
            0 => [],
            1 => [answer with { Verdict = null }],
            _ => [answer],
        };
        var receipt = State.Answer(posted);
        Acknowledged += receipt.Accepted;
        Late += receipt.Late;
        _log.AddRange(State.TakeEvents());
    }

    private void Release()
    {
        var release = _live.Commits.Take();
        foreach (var batch in release.Samples)
        {
            Assert.Equal(Samples.Count + 1, batch.First);
            Samples.AddRange(batch.Items);
        }

        if (release.Snapshot is not null)
            _snapshot = Wire.Encode(release.Snapshot);
    }

    private AskingRecovery Recover()
    {
        var snapshot = _snapshot is null ? null : Wire.Decode<AskingSnapshot>(_snapshot);
        var history = new AskingHistory(snapshot, _log.Skip((int)(snapshot?.Position ?? 0)));
        return AskingRecovery.Of(Stored(_case, Samples.Count), history, () => _now);
    }
}
