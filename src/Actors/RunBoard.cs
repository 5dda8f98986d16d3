using System.Collections.Concurrent;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors;

/// <summary>
/// The latest view of each run that this node supervises, and counts of the node's work, for code outside the actors.
/// </summary>
internal sealed class RunBoard
{
    private readonly ConcurrentDictionary<string, RunView> _views = new();
    private long _blocksDone;
    private long _tasksRedone;
    private long _staleResults;
    private long _lateAnswers;

    /// <summary>Raised on an actor's thread, so a handler must not block.</summary>
    public event Action<RunView>? Changed;

    /// <summary>Raised when a run's actors fail, before they are started again.</summary>
    public event Action<Exception>? Failed;

    public ICollection<RunView> Views => _views.Values;

    public long BlocksDone => Interlocked.Read(ref _blocksDone);

    public long TasksRedone => Interlocked.Read(ref _tasksRedone);

    public long StaleResults => Interlocked.Read(ref _staleResults);

    public long LateAnswers => Interlocked.Read(ref _lateAnswers);

    public RunView? Find(string runId) => _views.GetValueOrDefault(runId);

    public void Show(RunView view)
    {
        _views[view.Spec.Id] = view;
        Changed?.Invoke(view);
    }

    public void Remove(string runId) => _views.TryRemove(runId, out _);

    public void ReportFailure(Exception error) => Failed?.Invoke(error);

    public void CountBlock() => Interlocked.Increment(ref _blocksDone);

    public void CountRedone(int tasks) => Interlocked.Add(ref _tasksRedone, tasks);

    public void CountLateAnswers(int answers) => Interlocked.Add(ref _lateAnswers, answers);

    public void CountStaleResult() => Interlocked.Increment(ref _staleResults);
}
