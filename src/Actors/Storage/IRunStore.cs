using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// The right to write one run. Each new owner raises the number, and the store then refuses the owners before it.
/// </summary>
internal sealed record Term(string RunId, long Number);

/// <summary>A run as its new owner finds it.</summary>
internal sealed record Claimed(Term Term, RunView View, ImmutableList<string> Names);

internal sealed record StoredReceipt(string Key, string Digest, long Accepted, long Skipped);

/// <summary>
/// What a source adds in one transaction. The comparisons and the names end where <paramref name="Feed"/> says.
/// </summary>
internal sealed record Addition(
    FeedState Feed,
    Block Comparisons,
    IReadOnlyList<string> NewNames,
    IReadOnlyList<StoredReceipt> Receipts
)
{
    /// <summary>The batches that the comparisons came from, for a store that keeps their ties and sides.</summary>
    public IReadOnlyList<FeedBatch> Batches { get; init; } = [];
}

/// <summary>What a supervisor releases in one transaction, after the journal has it.</summary>
internal sealed record Release(RunProgress Progress, IReadOnlyList<SampleBatch> Samples, IReadOnlyList<Epoch> Epochs);

/// <summary>
/// What a run keeps outside its actors. Calls block, and throw <see cref="StoreException"/> when the store fails.
/// </summary>
internal interface IRunStore
{
    IAskingStore Asking { get; }

    /// <summary>Stores a new run, with its comparisons if they came as a file. False when the id is taken.</summary>
    bool Create(RunSpec spec, RunInput input, IReadOnlyList<string> names, IComparisonSource? upload = null);

    RunView? Find(string runId);

    ImmutableList<string> ReadNames(string runId);

    Claimed Claim(string runId, string node);

    IReadOnlyList<StoredReceipt> FindReceipts(string runId, IReadOnlyCollection<string> keys);

    void Append(Term term, Addition addition);

    /// <summary>Null when some of the range has been used and removed.</summary>
    Block? ReadComparisons(string runId, long start, int count);

    /// <summary>Also removes the comparisons before the committed position.</summary>
    void Release(Term term, Release release);

    /// <summary>
    /// Batches that begin with sample <paramref name="after"/> + 1 and hold at most <paramref name="limit"/> in all.
    /// </summary>
    IReadOnlyList<SampleBatch> ReadSamples(string runId, long after, int limit);

    void SaveOutbox(Term term, Outbox outbox);

    /// <summary>The run no longer needs waking.</summary>
    void MarkAtRest(Term term);

    /// <summary>Removes a run that has ended, with everything it stored.</summary>
    void Delete(string runId);

    /// <summary>The journal lives as long as the actor that opens it.</summary>
    IJournal OpenJournal(IActorContext context, string runId);
}

internal sealed record History(RunState? Snapshot, IReadOnlyList<Commit> Commits);

/// <summary>A run's events. One call at a time, beginning with <see cref="Recover"/>.</summary>
internal interface IJournal
{
    Task<History> Recover();

    Task Append(Commit commit);

    /// <summary>Stores the state after the last commit, and removes everything older.</summary>
    Task Snapshot(RunState state);
}
