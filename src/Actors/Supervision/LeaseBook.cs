using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>
/// Which pending blocks are on loan and which are back. None of it is durable, since any task can be done again.
/// </summary>
/// <param name="leastTime">The least time, in milliseconds, for which a task is lent.</param>
internal sealed class LeaseBook(long leastTime)
{
    private readonly Dictionary<long, Entry> _byBlock = [];
    private readonly Dictionary<long, Entry> _byLease = [];
    private long _lastLease;
    private double _recentTime;

    public Cut? NextFree(RunState state) => state.Pending.Find(IsFree);

    /// <summary>Returns the lease's id.</summary>
    public long Lend(Cut cut, long now)
    {
        var entry = _byBlock.GetValueOrDefault(cut.Number) ?? new Entry();
        _byBlock[cut.Number] = entry;

        // The time doubles with each miss, so a task that is merely slow is finished in the end.
        var time = Math.Max(leastTime, 4 * _recentTime) * Math.Pow(2, Math.Min(entry.Misses, 10));
        entry.OnLoan = true;
        entry.Since = now;
        entry.Deadline = now + (long)time;
        _lastLease++;
        _byLease[_lastLease] = entry;
        return _lastLease;
    }

    /// <summary>False when the lease has been given up, in which case the result is ignored.</summary>
    public bool Complete(long lease, BlockResult result, long now)
    {
        if (!_byLease.Remove(lease, out var entry))
            return false;
        entry.OnLoan = false;
        entry.Result = result;
        _recentTime = Math.Max(now - entry.Since, 0.9 * _recentTime);
        return true;
    }

    /// <summary>
    /// Frees a task whose worker failed, and returns how often that has happened to it; 0 for a lease given up.
    /// </summary>
    public int Fail(long lease)
    {
        if (!_byLease.Remove(lease, out var entry))
            return 0;
        entry.OnLoan = false;
        return ++entry.Failures;
    }

    /// <summary>Frees the overdue tasks, and returns how many there were.</summary>
    public int Expire(long now)
    {
        var overdue = _byLease.Where(lease => lease.Value.Deadline < now).ToList();
        foreach (var (lease, entry) in overdue)
        {
            _byLease.Remove(lease);
            entry.OnLoan = false;
            entry.Misses++;
        }

        return overdue.Count;
    }

    /// <summary>The result of the oldest pending block, if it is back. Later ones wait for it.</summary>
    public BlockResult? TakeOldest(RunState state)
    {
        if (state.Pending is not [var oldest, ..])
            return null;
        var result = _byBlock.GetValueOrDefault(oldest.Number)?.Result;
        if (result is not null)
            _byBlock.Remove(oldest.Number);
        return result;
    }

    public void Clear()
    {
        _byBlock.Clear();
        _byLease.Clear();
    }

    private bool IsFree(Cut cut) =>
        !_byBlock.TryGetValue(cut.Number, out var entry) || (!entry.OnLoan && entry.Result is null);

    private sealed class Entry
    {
        public bool OnLoan { get; set; }

        public long Since { get; set; }

        public long Deadline { get; set; }

        public int Misses { get; set; }

        public int Failures { get; set; }

        public BlockResult? Result { get; set; }
    }
}
