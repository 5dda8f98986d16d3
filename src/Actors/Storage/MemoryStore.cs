using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// The store of one command's one run. It forgets samples once they are read, and holds the supervisor up while too
/// many are unread, so a slow reader slows the run rather than fill the memory.
/// </summary>
internal sealed class MemoryStore : IRunStore, IJournal, IDisposable
{
    private const int MostUnread = 1 << 20;

    private readonly object _lock = new();
    private readonly Queue<SampleBatch> _unread = new();
    private ImmutableList<(long Start, Block Block)> _chunks = [];
    private ImmutableList<string> _names = [];
    private RunView? _created;
    private bool _disposed;

    public IAskingStore Asking => throw new NotSupportedException("A command that asks needs no actors.");

    public bool Create(RunSpec spec, RunInput input, IReadOnlyList<string> names, IComparisonSource? upload = null)
    {
        _created = new RunView(spec, spec.FirstFeed(input), new RunProgress(), new Outbox());
        _names = [.. names];
        if (upload is not null)
            _chunks = [(0, upload.Read(0, (int)input.Available))];
        return true;
    }

    public RunView? Find(string runId) => _created?.Spec.Id == runId ? _created : null;

    public ImmutableList<string> ReadNames(string runId) => Volatile.Read(ref _names);

    public Claimed Claim(string runId, string node)
    {
        var view = Interlocked.Exchange(ref _created, null);
        if (view is null)
            throw new InvalidOperationException("A run in memory cannot be recovered.");
        return new Claimed(new Term(runId, 1), view, _names);
    }

    public IReadOnlyList<StoredReceipt> FindReceipts(string runId, IReadOnlyCollection<string> keys) => [];

    public void Append(Term term, Addition addition)
    {
        Volatile.Write(ref _names, _names.AddRange(addition.NewNames));
        var start = addition.Feed.Input.Available - addition.Comparisons.Count;
        ImmutableInterlocked.Update(ref _chunks, chunks => chunks.Add((start, addition.Comparisons)));
    }

    public Block? ReadComparisons(string runId, long start, int count) =>
        Ranges.OfComparisons(Volatile.Read(ref _chunks), start, count);

    public void Release(Term term, Release release)
    {
        bool IsUsed((long Start, Block Block) chunk) => chunk.Start + chunk.Block.Count <= release.Progress.Committed;

        ImmutableInterlocked.Update(ref _chunks, chunks => chunks.RemoveAll(IsUsed));
        lock (_lock)
        {
            while (!_disposed && _unread.Sum(batch => batch.Items.Length) > MostUnread)
                Monitor.Wait(_lock);
            foreach (var batch in release.Samples)
                _unread.Enqueue(batch);
        }
    }

    public IReadOnlyList<SampleBatch> ReadSamples(string runId, long after, int limit)
    {
        lock (_lock)
        {
            var range = Ranges.OfSamples(_unread, after, limit);
            var next = after + 1 + range.Sum(batch => batch.Items.Length);
            while (_unread.TryPeek(out var oldest) && oldest.First + oldest.Items.Length <= next)
                _unread.Dequeue();
            Monitor.PulseAll(_lock);
            return range;
        }
    }

    public void SaveOutbox(Term term, Outbox outbox) =>
        throw new NotSupportedException("A run in memory publishes to no subject.");

    public void MarkAtRest(Term term) { }

    public void Delete(string runId) => throw new NotSupportedException("A run in memory ends with its command.");

    public IJournal OpenJournal(IActorContext context, string runId) => this;

    Task<History> IJournal.Recover() => Task.FromResult(new History(null, []));

    Task IJournal.Append(Commit commit) => Task.CompletedTask;

    Task IJournal.Snapshot(RunState state) => Task.CompletedTask;

    public void Dispose()
    {
        lock (_lock)
        {
            _disposed = true;
            Monitor.PulseAll(_lock);
        }
    }
}
