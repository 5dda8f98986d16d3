using DistributedSampler.Contracts;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Asking;

/// <summary>
/// The leases that have no answer yet. A question that the run awaits has one current lease, which stays current past
/// its deadline until the question is lent again. So a judge that is merely slow loses nothing while no other is idle.
/// </summary>
internal sealed class QuestionLeases
{
    /// <summary>Lapsed leases are remembered so that their answers still count. Past this, the oldest is not.</summary>
    public const int MostLapsed = 10_000;

    /// <summary>
    /// A question's time doubles with each miss, so that slow judges cannot take it from each other for ever.
    /// </summary>
    private const int MostDoublings = 5;

    private readonly SortedDictionary<long, Awaited> _awaitedByQuestion = [];
    private readonly Dictionary<long, Awaited> _current = [];
    private readonly SortedDictionary<long, Question> _lapsed = [];

    public QuestionLeases(long lastId, long putAgain, IEnumerable<QuestionLease> lapsed)
    {
        LastId = lastId;
        PutAgain = putAgain;
        foreach (var lease in lapsed)
            _lapsed.Add(lease.Id, lease.Question);
    }

    public long LastId { get; private set; }

    public long PutAgain { get; private set; }

    /// <summary>How many questions the run has put and awaits, on loan or handed back.</summary>
    public int AwaitedCount => _awaitedByQuestion.Count;

    public QuestionLease[] Lapsed => [.. _lapsed.Select(lease => new QuestionLease(lease.Key, lease.Value))];

    public bool Awaits(Question question) => _awaitedByQuestion.ContainsKey(question.Id);

    public bool IsCurrent(long leaseId) => _current.ContainsKey(leaseId);

    /// <summary>Null if the lease has had its answer, or has been handed back or forgotten.</summary>
    public Question? QuestionOf(long leaseId)
    {
        if (_current.TryGetValue(leaseId, out var awaited))
            return awaited.Question;
        return _lapsed.TryGetValue(leaseId, out var question) ? question : null;
    }

    /// <summary>The questions that are overdue or were handed back, earliest first.</summary>
    public IEnumerable<Question> Due(long now) =>
        _awaitedByQuestion.Values.Where(awaited => awaited.Deadline <= now).Select(awaited => awaited.Question);

    /// <summary>Keeps a question that nobody has been lent, as due at once.</summary>
    public void Hold(Question question) => _awaitedByQuestion.TryAdd(question.Id, new Awaited(question));

    public void Lend(long leaseId, Question question, double seconds, long now)
    {
        Hold(question);
        var awaited = _awaitedByQuestion[question.Id];
        if (awaited.WasLent)
            PutAgain++;
        if (awaited.LeaseId is { } overdue)
        {
            Lapse(overdue);
            awaited.Misses++;
        }

        var milliseconds = 1000 * seconds * (1 << Math.Min(awaited.Misses, MostDoublings));
        awaited.WasLent = true;
        awaited.LeaseId = leaseId;
        awaited.Deadline = now + (long)milliseconds;
        _current.Add(leaseId, awaited);
        LastId = leaseId;
    }

    /// <summary>The lease has its answer. If it was the current one, its question is no longer awaited.</summary>
    public void Close(long leaseId)
    {
        _lapsed.Remove(leaseId);
        if (_current.Remove(leaseId, out var awaited))
            _awaitedByQuestion.Remove(awaited.Question.Id);
    }

    public void HandBack(long leaseId)
    {
        _lapsed.Remove(leaseId);
        if (!_current.Remove(leaseId, out var awaited))
            return;
        awaited.LeaseId = null;
        awaited.Deadline = long.MinValue;
    }

    /// <summary>The epoch or the run has ended, so no question is awaited any more.</summary>
    public void LapseAll()
    {
        foreach (var leaseId in _current.Keys.ToList())
            Lapse(leaseId);
        _awaitedByQuestion.Clear();
    }

    private void Lapse(long leaseId)
    {
        _current.Remove(leaseId, out var awaited);
        _lapsed.Add(leaseId, awaited!.Question);
        if (_lapsed.Count > MostLapsed)
            _lapsed.Remove(_lapsed.Keys.First());
    }

    private sealed class Awaited(Question question)
    {
        public Question Question => question;

        public bool WasLent { get; set; }

        public long? LeaseId { get; set; }

        public long Deadline { get; set; } = long.MinValue;

        public int Misses { get; set; }
    }
}
