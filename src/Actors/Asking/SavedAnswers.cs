using System.Globalization;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Asking;

/// <summary>
/// The answers that one command's asking run keeps in a store. Draws follow from them, so nothing else is kept. Of two
/// commands on one store the later takes over, and the earlier fails at its next answer.
/// </summary>
internal sealed class SavedAnswers : IDisposable
{
    private const string RunId = "ask";

    private readonly SqlStore _store;
    private Term? _term;
    private FeedState? _feed;

    private SavedAnswers(SqlStore store)
    {
        _store = store;
        Seed = store.Find(RunId)?.Spec.Settings.Seed;
    }

    /// <summary>The seed to go on with when none is given; null when the store has no such run.</summary>
    public long? Seed { get; }

    /// <summary>How many answers the store has.</summary>
    public long Count => _feed is { Input: var input } ? input.Available + input.Skipped : 0;

    /// <param name="location">A folder, or a PostgreSQL URL.</param>
    public static SavedAnswers Open(string location)
    {
        var store = new SqlStore(Database.At(location));
        Schema.Ensure(store.Database);
        return new SavedAnswers(store);
    }

    /// <summary>
    /// Starts the run or takes it over. The count and the budget may differ from before: they decide where the
    /// questions stop, and not what they are.
    /// </summary>
    /// <param name="settings">The run's.</param>
    /// <param name="names">The items by id.</param>
    /// <param name="texts">What the judge is shown of each, if anything.</param>
    /// <exception cref="InvalidInputException">The saved answers are to other questions.</exception>
    public void CreateOrCheck(AskSettings settings, IReadOnlyList<string> names, IReadOnlyList<string?>? texts = null)
    {
        var spec = RunSpec.OfAsking(RunId, settings) with { LocalInput = RunSpec.Ask, Created = DateTimeOffset.UtcNow };
        string[] shown = [.. names.Select((_, item) => texts?[item] ?? "")];
        if (!_store.Asking.Create(spec, names, shown))
            RequireSameQuestions(settings, names, shown);

        var claimed = _store.Claim(RunId, "local");
        _term = claimed.Term;
        _feed = claimed.View.Feed;
    }

    /// <summary>Gives a new run the saved answers, in the order they came, and yields each as it does so.</summary>
    public IEnumerable<StoredAnswer> Replay(AskRun run)
    {
        foreach (var answer in _store.Asking.ReadAnswers(RunId))
        {
            run.Plan();
            if (answer.IsLate || !run.Answer(answer.Question.Id, answer.Verdict))
                run.AddUnused(answer.Question, answer.Verdict);
            yield return answer;
        }
    }

    /// <summary>The answers are on disk when this returns.</summary>
    public void Append(IReadOnlyCollection<StoredAnswer> answers)
    {
        if (_term is null || _feed is null)
            throw new InvalidOperationException($"{nameof(CreateOrCheck)} comes first.");
        if (answers.Count == 0)
            return;

        var feed = AnswerWriter.With(_feed, answers);
        _store.Asking.Append(_term, new AskingAddition(feed, [.. answers], Events: [], LogEnding: 0));
        _feed = feed;
    }

    public void Dispose() => _store.Database.Dispose();

    private static Phrase? Changed(Setting setting, object before, object now)
    {
        static string Show(object value) =>
            value switch
            {
                true => "given",
                false => "not given",
                _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
            };

        return before.Equals(now) ? null : (Phrase)$"{setting} was {Show(before)} and is now {Show(now)}";
    }

    private void RequireSameQuestions(AskSettings now, IReadOnlyList<string> names, string[] texts)
    {
        if (FindChange(now, names, texts) is not { } change)
            return;
        throw new Fault(
            $"The answers saved in {_store.Database.Description} are to other questions: {change}.",
            "Give the same items and settings to go on with them.",
            $"Give another {RunSetting.State} to start anew."
        ).ToException();
    }

    private Phrase? FindChange(AskSettings now, IReadOnlyList<string> names, string[] texts)
    {
        var saved = _store.Find(RunId)!.Spec.ToAskSettings();
        if (saved.Version != now.Version)
            return $"they follow version {saved.Version} of the rules for asking";
        if (!_store.ReadNames(RunId).SequenceEqual(names))
            return "the items, or their order, have changed";
        if (!_store.Asking.ReadTexts(RunId).SequenceEqual(texts))
            return "the items' texts have changed";
        return Changed(RunSetting.Seed, saved.Seed, now.Seed)
            ?? Changed(AskSetting.Distinct, saved.Distinct, now.Distinct)
            ?? Changed(AskSetting.BothOrders, saved.BothOrders, now.BothOrders);
    }
}
