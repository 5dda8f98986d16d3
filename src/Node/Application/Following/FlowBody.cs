using System.ComponentModel;

namespace DistributedSampler.Node.Application.Following;

internal enum FlowState
{
    Flowing,
    Waiting,
    Stalled,
    Paused,
    Ended,
}

/// <summary>How a feed is doing. Programs rely on these fields, though not on the wording of the sentences.</summary>
internal sealed record FlowBody
{
    [Description("Nothing is wrong with a feed that is flowing or waiting. A stalled one needs someone to act.")]
    public required FlowState State { get; init; }

    [Description("For a stalled feed: items, silence or source. For a waiting one: no_votes or quiet.")]
    public required string? Reason { get; init; }

    [Description("What is happening, for people.")]
    public required string Text { get; init; }

    [Description("What to do about it, if anything.")]
    public required string? Advice { get; init; }

    [Description("Over the last 75 s or so, or the last 16 batches of a slower feed; 0 once it is quiet. Ties count.")]
    public double VotesPerMinute { get; init; }

    public DateTimeOffset? LastVoteAt { get; init; }

    [Description("By the node's clock. Null before the first vote, and once the run has ended.")]
    public long? SecondsSinceLastVote { get; init; }

    [Description("Null while the run learns, and once it has ended.")]
    public NextSampleBody? NextSample { get; init; }
}

internal sealed record NextSampleBody(
    [property: Description("Those that have come since the last sample.")] long Votes,
    [property: Description("What a sample takes on average, or for forest the size of a block.")] long VotesExpected,
    [property: Description("Samples come together, once exactly that many votes are there.")] bool ComesInBlocks
);
