using System.Collections.Immutable;
using DistributedSampler.Core;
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

    /// <summary>Identifies the input of a run that belongs to a command line, which no node can read and so none wakes.</summary>
    public string? LocalInput { get; init; }

    public IEnumerable<string> Streams =>
        Sources
            .Where(source => source.StartsWith(NatsPrefix, StringComparison.Ordinal))
            .Select(source => source[NatsPrefix.Length..]);

    public FeedState FirstFeed(RunInput input) => new(input, [.. Streams.Select(stream => new StreamMark(stream))]);

    public RunState FirstState(RunInput input) =>
        new(
            Settings,
            Kind,
            input,
            new ItemChoice(
                Chosen.Length > 0 ? Chosen : [.. Enumerable.Range(0, DeclaredItems)],
                AdmitsNewItems ? DeclaredItems : ItemChoice.Nobody
            )
        );
}

/// <summary>How far a run has read one NATS stream.</summary>
/// <param name="Stream">Its name.</param>
internal sealed record StreamMark(string Stream)
{
    /// <summary>The sequence number of the last message taken.</summary>
    public long Position { get; init; }

    /// <summary>That message's time, by which a stream made anew under the same name is recognised.</summary>
    public DateTimeOffset Time { get; init; }

    public long Malformed { get; init; }

    public string? LastMalformed { get; init; }

    /// <summary>Messages that the server removed before they were read.</summary>
    public long Lost { get; init; }

    /// <summary>Why the stream cannot be read for now.</summary>
    public string? Problem { get; init; }
}

/// <summary>The part of a stored run that its source writes.</summary>
internal sealed record FeedState(RunInput Input, ImmutableList<StreamMark> Marks) : IWireMessage;

/// <summary>The part of a stored run that its supervisor writes: a summary of the journal.</summary>
internal sealed record RunProgress : IWireMessage
{
    public RunStatus Status { get; init; }

    public long SampleCount { get; init; }

    public long Attempts { get; init; }

    public long CutAttempts { get; init; }

    public long Learning { get; init; }

    public long Sampling { get; init; }

    /// <summary>The position up to which the input has been used.</summary>
    public long Committed { get; init; }

    public int Epoch { get; init; }

    public EpochKind EpochKind { get; init; }

    public int EpochItems { get; init; }

    public int BlockSize { get; init; }

    /// <summary>Predicted comparisons per sample; 0 during a warm-up.</summary>
    public double PredictedCost { get; init; }

    /// <summary>The first of the items that hold the run up.</summary>
    public string[] WaitingFor { get; init; } = [];
}

/// <summary>How far a run's samples have been published to its subject.</summary>
internal sealed record Outbox(long Published = 0, string? Problem = null) : IWireMessage;

/// <summary>One entry of the journal. Its events become durable together.</summary>
internal sealed record Commit(ImmutableList<RunEvent> Events) : IWireMessage;

internal sealed record Snapshot(RunState State) : IWireMessage;
