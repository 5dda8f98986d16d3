using System.Collections.Immutable;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

/// <summary>The part of a stored run that its source writes.</summary>
internal sealed record FeedState(RunInput Input, ImmutableList<FeedMark> Marks) : IWireMessage
{
    /// <summary>Some batch was sorted by who won.</summary>
    public bool WasSorted { get; init; }

    /// <summary>When its votes came. Null before the first, and after a write by a node of format 1.</summary>
    public Arrivals? Arrivals { get; init; }

    /// <summary>The run was closed, though it may still be reading what its feeds held then.</summary>
    public bool IsClosed => Input.Closed || Marks.Exists(mark => mark.End is not null);
}

/// <summary>How far a run has read one of its feeds.</summary>
/// <param name="Source">The feed, such as nats:VOTES.</param>
internal sealed record FeedMark(string Source)
{
    /// <summary>The feed's number for the last message taken. A batch that does not raise it is a repeat.</summary>
    public long Position { get; init; }

    /// <summary>Whatever else the feed needs in order to go on from here. Only its own kind of feed reads it.</summary>
    public string Checkpoint { get; init; } = "";

    public long Malformed { get; init; }

    public string? LastMalformed { get; init; }

    /// <summary>Messages that the feed dropped before they were read.</summary>
    public long Lost { get; init; }

    /// <summary>Messages that were taken, though they may not have been read as meant.</summary>
    public long Doubtful { get; init; }

    public string? LastWarning { get; init; }

    /// <summary>How often the feed gave positions that had been read to other messages.</summary>
    public long Rewinds { get; init; }

    /// <summary>Why the feed cannot be read for now.</summary>
    public string? Problem { get; init; }

    /// <summary>The <see cref="FeedEnd"/>, once the run is closed.</summary>
    public long? End { get; init; }

    /// <summary>The feed has been read up to its end.</summary>
    public bool IsDrained { get; init; }

    public FeedMark RewoundTo(long position) => this with { Position = position, Rewinds = Rewinds + 1 };
}

/// <summary>The two parts of a source such as nats:VOTES.</summary>
internal readonly record struct FeedAddress(string Kind, string Name)
{
    public static bool IsAddress(string source)
    {
        var colon = source.IndexOf(':', StringComparison.Ordinal);
        return colon > 0 && source[..colon].All(char.IsAsciiLetterLower);
    }

    public static FeedAddress Parse(string source)
    {
        var parts = source.Split(':', 2);
        return new FeedAddress(parts[0], parts.Length > 1 ? parts[1] : "");
    }
}

/// <summary>How far a run's samples have been published to its subject.</summary>
internal sealed record Outbox(long Published = 0, string? Problem = null) : IWireMessage;
