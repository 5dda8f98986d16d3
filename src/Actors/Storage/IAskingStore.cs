using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>What an asking run's source adds in one transaction.</summary>
/// <param name="Feed">Counts the answers, these included.</param>
/// <param name="Answers">They stay for the transcript, until the run is deleted.</param>
/// <param name="Events">They stay until a snapshot stands for them.</param>
/// <param name="LogEnding">The log's length with them.</param>
internal sealed record AskingAddition(FeedState Feed, StoredAnswer[] Answers, AskingEvent[] Events, long LogEnding);

/// <summary>
/// What an asking run's supervisor releases in one transaction, after the log has the events behind it.
/// </summary>
/// <param name="Progress">The run's status.</param>
/// <param name="Samples">Those that the store lacks.</param>
/// <param name="ItemSets">The epochs whose items differ from those of the one before.</param>
/// <param name="Snapshot">If an epoch has ended, it takes the place of the log up to there.</param>
internal sealed record AskingRelease(
    RunProgress Progress,
    IReadOnlyList<SampleBatch> Samples,
    IReadOnlyList<ItemSetRow> ItemSets,
    AskingSnapshot? Snapshot
);

/// <summary>The last snapshot, and the events after it, which are read from the store as they are enumerated.</summary>
internal sealed record AskingHistory(AskingSnapshot? Snapshot, IEnumerable<AskingEvent> Events);

/// <summary>What an asking run keeps besides that of every run. Its calls block, as those of its store do.</summary>
internal interface IAskingStore
{
    /// <summary>Stores a new run, with a text for each item or "" for none. False when the id is taken.</summary>
    bool Create(RunSpec spec, IReadOnlyList<string> names, IReadOnlyList<string> texts);

    string[] ReadTexts(string runId);

    void Append(Term term, AskingAddition addition);

    void Release(Term term, AskingRelease release);

    AskingHistory ReadHistory(string runId);

    /// <summary>Every answer in the order it came, read from the store a page at a time.</summary>
    IEnumerable<StoredAnswer> ReadAnswers(string runId);
}
