using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

internal enum Write
{
    Feed,
    Journal,
    Release,
    Snapshot,
}

internal enum Fault
{
    None,
    Before,
    After,
}

/// <summary>A real store whose writes fail as scripted, before or after they take effect.</summary>
/// <param name="real">The store.</param>
/// <param name="script">Each entry waits for the next write of its kind.</param>
internal sealed class FaultyStore(IRunStore real, params (Write Write, Fault Fault)[] script) : IRunStore
{
    private readonly Lock _lock = new();

    /// <summary>How many entries of the script have been played.</summary>
    public int Played { get; private set; }

    public int Claims { get; private set; }

    public Action? BeforeClaim { get; init; }

    public Action? BeforeJournal { get; init; }

    public IAskingStore Asking => new AskingStore(this, real.Asking);

    public bool Create(RunSpec spec, RunInput input, IReadOnlyList<string> names, IComparisonSource? upload = null) =>
        real.Create(spec, input, names, upload);

    public RunView? Find(string runId) => real.Find(runId);

    public ImmutableList<string> ReadNames(string runId) => real.ReadNames(runId);

    public Claimed Claim(string runId, string node)
    {
        Claims++;
        BeforeClaim?.Invoke();
        return real.Claim(runId, node);
    }

    public IReadOnlyList<StoredReceipt> FindReceipts(string runId, IReadOnlyCollection<string> keys) =>
        real.FindReceipts(runId, keys);

    public void Append(Term term, Addition addition) => Play(Write.Feed, () => real.Append(term, addition));

    public Block? ReadComparisons(string runId, long start, int count) => real.ReadComparisons(runId, start, count);

    public void Release(Term term, Release release) => Play(Write.Release, () => real.Release(term, release));

    public IReadOnlyList<SampleBatch> ReadSamples(string runId, long after, int limit) =>
        real.ReadSamples(runId, after, limit);

    public void SaveOutbox(Term term, Outbox outbox) => real.SaveOutbox(term, outbox);

    public void MarkAtRest(Term term) => real.MarkAtRest(term);

    public void Delete(string runId) => real.Delete(runId);

    public IJournal OpenJournal(IActorContext context, string runId) =>
        new Journal(this, real.OpenJournal(context, runId));

    private void Play(Write write, Action act)
    {
        if (write == Write.Journal)
            BeforeJournal?.Invoke();
        var fault = NextFault(write);
        if (fault != Fault.Before)
            act();
        if (fault != Fault.None)
            throw new StoreException("The store is unavailable: on purpose.");
    }

    private Fault NextFault(Write write)
    {
        lock (_lock)
        {
            if (Played == script.Length || script[Played].Write != write)
                return Fault.None;
            Played++;
            return script[Played - 1].Fault;
        }
    }

    private sealed class AskingStore(FaultyStore store, IAskingStore real) : IAskingStore
    {
        public bool Create(RunSpec spec, IReadOnlyList<string> names, IReadOnlyList<string> texts) =>
            real.Create(spec, names, texts);

        public string[] ReadTexts(string runId) => real.ReadTexts(runId);

        public void Append(Term term, AskingAddition addition) =>
            store.Play(Write.Feed, () => real.Append(term, addition));

        public void Release(Term term, AskingRelease release)
        {
            var write = release.Snapshot is null ? Write.Release : Write.Snapshot;
            store.Play(write, () => real.Release(term, release));
        }

        public AskingHistory ReadHistory(string runId) => real.ReadHistory(runId);

        public IEnumerable<StoredAnswer> ReadAnswers(string runId) => real.ReadAnswers(runId);
    }

    private sealed class Journal(FaultyStore store, IJournal real) : IJournal
    {
        public Task<History> Recover() => real.Recover();

        public Task Append(Commit commit) =>
            Task.Run(() => store.Play(Write.Journal, () => real.Append(commit).GetAwaiter().GetResult()));

        public Task Snapshot(RunState state) =>
            Task.Run(() => store.Play(Write.Snapshot, () => real.Snapshot(state).GetAwaiter().GetResult()));
    }
}
