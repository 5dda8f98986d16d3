using DistributedSampler.Core.Data;

namespace DistributedSampler.Contracts;

/// <summary>Starts a stored run if it is not awake. It has no reply.</summary>
internal sealed record Wake : IRunRequest;

/// <summary>Comparisons in the order they happened.</summary>
/// <param name="Names">The items, by the ids that this batch alone uses.</param>
/// <param name="Rows">Comparisons with the winner first, or rankings with the best first.</param>
/// <param name="IsRanking">Which rows are rankings; null when none is.</param>
/// <param name="Skipped">Ties and excluded rows.</param>
internal sealed record FeedBatch(string[] Names, Block Rows, bool[]? IsRanking, long Skipped)
{
    /// <summary>For each row, 1 if its winner had the advantage, −1 if its loser had, or 0. Null when all are 0.</summary>
    public sbyte[]? Sides { get; init; }

    /// <summary>The ties between two items. They are counted in <see cref="Skipped"/> too.</summary>
    public FeedTie[] Ties { get; init; } = [];
}

/// <summary>A tie, by names, since a batch's ids are only for the items that can be sampled.</summary>
internal readonly record struct FeedTie(string First, string Second, bool FirstHasAdvantage);

/// <summary>
/// Adds a batch to a feed, all or nothing. The reply is a <see cref="Receipt"/>, sent once the batch is durable.
/// </summary>
internal sealed record Push(FeedBatch Batch) : IRunRequest
{
    public const char DigestSeparator = '.';

    /// <summary>A later push with the same key gets the same receipt and adds nothing.</summary>
    public string? Key { get; init; }

    /// <summary>
    /// Tells a retry from a different batch sent under the same key. A second part covers the sides and ties.
    /// </summary>
    public string Digest { get; init; } = "";

    /// <summary>Where the batch leaves the feed that it was read from. One transaction stores both.</summary>
    public FeedMark? Mark { get; init; }

    /// <summary>A batch that came without its sides and ties is the same as one that has them.</summary>
    public bool Repeats(string earlierDigest)
    {
        var parts = Digest.Split(DigestSeparator).Zip(earlierDigest.Split(DigestSeparator));
        return parts.All(part => part.First == part.Second);
    }
}

/// <summary>
/// No more input will come. Like the commands below, it is answered with <see cref="Done"/> once durable.
/// </summary>
internal sealed record CloseInput : IRunRequest
{
    /// <summary>How far the run is still to read each of its feeds.</summary>
    public FeedEnd[] Ends { get; init; } = [];
}

/// <summary>The position of a feed's last message at the moment when its run is closed.</summary>
internal sealed record FeedEnd(string Source, long Position)
{
    /// <summary>The feed could not be reached, and is to be read as far as it goes once it can.</summary>
    public const long Unknown = long.MaxValue;
}

internal sealed record CancelRun : IRunRequest;

/// <summary>Removes a run that has ended from the store.</summary>
internal sealed record DeleteRun : IRunRequest;

/// <summary>Samples from these items, from the next epoch on.</summary>
internal sealed record ChooseItems(string[] Items) : IRunRequest;
