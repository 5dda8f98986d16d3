using DistributedSampler.Core;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Polls;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

/// <summary>What a run was started with. It never changes.</summary>
/// <param name="Id">Names the run in routes and in the store.</param>
/// <param name="Settings">What decides the samples, with the input.</param>
/// <param name="Kind">The kind of input.</param>
/// <param name="Sources">One simulator design, <see cref="File"/> or <see cref="Ask"/>, or any number of feeds.</param>
/// <param name="DeclaredItems">Items that had an id from the start.</param>
internal sealed record RunSpec(string Id, RunSettings Settings, InputKind Kind, string[] Sources, int DeclaredItems)
    : IWireMessage
{
    public const string File = "file";
    public const string Pushed = "push";
    public const string Ask = "ask";
    public const string Voters = "poll";

    public string Name { get; init; } = "";

    /// <summary>The declared items to sample from, ascending; empty for all of them.</summary>
    public int[] Chosen { get; init; } = [];

    public bool AdmitsNewItems { get; init; }

    /// <summary>The NATS subject that gets the samples.</summary>
    public string? PublishTo { get; init; }

    /// <summary>The user's seed, where that of <see cref="Settings"/> has a table's fingerprint mixed in.</summary>
    public long? GivenSeed { get; init; }

    /// <summary>The seed that repeats the run.</summary>
    public long Seed => GivenSeed ?? Settings.Seed;

    /// <summary>What a whole table showed at the start; null for other input.</summary>
    public InputFindings? Findings { get; init; }

    /// <summary>How an uploaded file was read.</summary>
    public string[] Reading { get; init; } = [];

    /// <summary>What was odd about it.</summary>
    public string[] Warnings { get; init; } = [];

    public DateTimeOffset Created { get; init; }

    /// <summary>The id comes from an idempotency key, so a run that was deleted may have had it too.</summary>
    public bool HasReusableId { get; init; }

    /// <summary>
    /// Identifies the input of a run that belongs to a command line, which no node can read and so none wakes.
    /// </summary>
    public string? LocalInput { get; init; }

    /// <summary>Null unless the run asks.</summary>
    public AskingSpec? Asking { get; init; }

    /// <summary>Null unless the run is a poll, which asks too.</summary>
    public PollSpec? Poll => Asking?.Poll;

    /// <summary>The earliest stored format whose nodes can hold this run.</summary>
    public int Format => Asking is null && Settings == Settings.ForFormat1() ? 1 : 2;

    /// <summary>The feeds that the run reads by itself, each written as KIND:NAME.</summary>
    public IEnumerable<string> Streams => Kind == InputKind.Feed ? Sources.Where(FeedAddress.IsAddress) : [];

    public static RunSpec OfAsking(string id, AskSettings ask, double timeoutSeconds = 0)
    {
        var settings = new RunSettings(Method.Ask, ask.Seed) { Count = ask.Count, Budget = ask.Budget };
        return new RunSpec(id, settings, InputKind.Judge, [Ask], ask.ItemCount)
        {
            Asking = new AskingSpec(ask.Version, ask.Distinct, ask.BothOrders, ask.Spare, timeoutSeconds),
        };
    }

    /// <summary>Its settings hold no seed, so that nothing which shows a run's seed can give the poll's away.</summary>
    public static RunSpec OfPoll(PollSettings settings, double timeoutSeconds, string voteToken, int[] pictured)
    {
        var run = OfAsking("", settings.Finishing with { Seed = 0 }, timeoutSeconds);
        var poll = new PollSpec(settings.Version, settings.QuestionsPerVoter, settings.Seed.Text, voteToken, pictured);
        return run with { Sources = [Voters], Asking = run.Asking! with { Poll = poll } };
    }

    public PollSettings ToPollSettings()
    {
        var poll = Poll ?? throw new InvalidOperationException("The run is no poll.");
        var winners = (int)Settings.Count!.Value;
        return new PollSettings(DeclaredItems, winners, poll.QuestionsPerVoter, new PollSeed(poll.Seed))
        {
            Version = poll.Version,
        };
    }

    public AskSettings ToAskSettings()
    {
        var asking = Asking ?? throw new InvalidOperationException("The run does not ask.");
        return new AskSettings(DeclaredItems, Settings.Seed)
        {
            Count = Settings.Count,
            Budget = Settings.Budget,
            Version = asking.Version,
            Distinct = asking.Distinct,
            BothOrders = asking.BothOrders,
            Spare = asking.Spare,
        };
    }

    public FeedState FirstFeed(RunInput input) => new(input, [.. Streams.Select(source => new FeedMark(source))]);

    public RunState FirstState(RunInput input)
    {
        int[] required = Chosen.Length > 0 ? Chosen : [.. Enumerable.Range(0, DeclaredItems)];
        var admitFrom = AdmitsNewItems ? DeclaredItems : ItemChoice.Nobody;
        return new RunState(Settings, Kind, input, new ItemChoice(required, admitFrom));
    }
}
