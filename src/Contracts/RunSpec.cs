using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

/// <summary>What a run was started with. It never changes.</summary>
/// <param name="Id">Names the run in routes and in the store.</param>
/// <param name="Settings">What decides the samples, with the input.</param>
/// <param name="Kind">The kind of input.</param>
/// <param name="Sources">One simulator design or <see cref="File"/>, or any number of feeds.</param>
/// <param name="DeclaredItems">Items that had an id from the start.</param>
internal sealed record RunSpec(string Id, RunSettings Settings, InputKind Kind, string[] Sources, int DeclaredItems)
    : IWireMessage
{
    public const string File = "file";
    public const string Pushed = "push";
    public const string NatsPrefix = "nats:";

    public string Name { get; init; } = "";

    /// <summary>The declared items to sample from, ascending; empty for all of them.</summary>
    public int[] Chosen { get; init; } = [];

    public bool AdmitsNewItems { get; init; }

    /// <summary>The NATS subject that gets the samples.</summary>
    public string? PublishTo { get; init; }

    public DateTimeOffset Created { get; init; }

    /// <summary>
    /// Identifies the input of a run that belongs to a command line, which no node can read and so none wakes.
    /// </summary>
    public string? LocalInput { get; init; }

    /// <summary>The earliest stored format whose nodes can hold this run.</summary>
    public int Format => Enum.IsDefined(Kind) ? 1 : 2;

    /// <summary>The feeds that the run reads by itself, each written as KIND:NAME.</summary>
    public IEnumerable<string> Streams => Kind == InputKind.Feed ? Sources.Where(FeedAddress.IsAddress) : [];

    public FeedState FirstFeed(RunInput input) => new(input, [.. Streams.Select(source => new FeedMark(source))]);

    public RunState FirstState(RunInput input)
    {
        int[] required = Chosen.Length > 0 ? Chosen : [.. Enumerable.Range(0, DeclaredItems)];
        var admitFrom = AdmitsNewItems ? DeclaredItems : ItemChoice.Nobody;
        return new RunState(Settings, Kind, input, new ItemChoice(required, admitFrom));
    }
}
