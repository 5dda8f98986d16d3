using System.ComponentModel;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats.Layouts;
using DistributedSampler.Node.Application.Following;
using DistributedSampler.Node.Application.Polls;
using DistributedSampler.Node.Application.Runs.Asking;

namespace DistributedSampler.Node.Application.Runs;

// The JSON of the API. Fields may be added; none is renamed or removed.
internal sealed record ItemList(string[]? Items);

internal sealed record EpochBody(int Epoch, IEnumerable<string> Items);

internal sealed record SampleBody(long Number, string Item, int Epoch);

internal sealed record SamplePage(RunStatus Status, long SampleCount, IEnumerable<SampleBody> Samples);

internal sealed record ComparisonsBody(long Read, long Learning, long Sampling, long Unused, long Skipped)
{
    public static ComparisonsBody Of(Accounts accounts) =>
        new(accounts.Read, accounts.Learning, accounts.Sampling, accounts.Unused, accounts.Skipped);
}

internal sealed record FeedBody(
    string Source,
    long Position,
    long Malformed,
    string? LastMalformed,
    long Lost,
    string? Problem
)
{
    [Description("Messages that were taken, though they may not have been read as meant.")]
    public long Doubtful { get; init; }

    public string? LastWarning { get; init; }

    [Description("How often the stream was found rolled back or made anew.")]
    public long Rewinds { get; init; }

    public static FeedBody Of(FeedMark mark) =>
        new(mark.Source, mark.Position, mark.Malformed, mark.LastMalformed, mark.Lost, mark.Problem)
        {
            Doubtful = mark.Doubtful,
            LastWarning = mark.LastWarning,
            Rewinds = mark.Rewinds,
        };
}

internal sealed record PublishBody(string Subject, long Published, string? Problem);

internal sealed record RunList(IEnumerable<RunBody> Runs);

internal enum Phase
{
    WarmUp,
    Sampling,
}

internal sealed record RunBody
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    public required RunStatus Status { get; init; }

    [Description("Why a running run cannot advance for now. Unless it is damaged, it goes on by itself.")]
    public required string? Paused { get; init; }

    [Description("A stored row of the run cannot be read, and paused says which.")]
    public bool Damaged { get; init; }

    public required long SampleCount { get; init; }

    [Description("What the samples promise. Null for a damaged run, and from a node of the first release.")]
    public GuaranteeBody? Guarantee { get; init; }

    [Description("For an upload: how the file was read, with one of its rows.")]
    public string[] Reading { get; init; } = [];

    [Description("For an upload: why that reading may not be what was meant.")]
    public string[] Warnings { get; init; } = [];

    public required ComparisonsBody Comparisons { get; init; }

    [Description("The first 100 of the items whose comparisons the run lacks.")]
    public required string[] WaitingFor { get; init; }

    public required string Source { get; init; }

    public required Method Method { get; init; }

    [Description("Null for a poll, whose seed is in poll once it has ended.")]
    public required long? Seed { get; init; }

    public required long? Count { get; init; }

    public required long? Budget { get; init; }

    public required int Lanes { get; init; }

    public required Phase Phase { get; init; }

    public required int Epoch { get; init; }

    [Description("Items in the current epoch.")]
    public required int EpochItems { get; init; }

    [Description("Items that the run knows, in the epoch or not.")]
    public required int ItemCount { get; init; }

    [Description("Comparisons in a block of the current epoch. Forest waits for a whole one.")]
    public required int BlockSize { get; init; }

    public required long Attempts { get; init; }

    [Description("Attempts given up because an item was retired.")]
    public required long CutAttempts { get; init; }

    public required double? CostPerSample { get; init; }

    public required double? PredictedCostPerSample { get; init; }

    [Description("Comparisons that have arrived and have not been used yet.")]
    public required long Backlog { get; init; }

    public required bool Closed { get; init; }

    public required FeedBody[] Feeds { get; init; }

    [Description("Null unless the run is a feed.")]
    public FlowBody? Flow { get; init; }

    public required PublishBody? Publish { get; init; }

    [Description("Null unless the run asks.")]
    public AskingBody? Asking { get; init; }

    [Description("Null unless the run is a poll.")]
    public PollBody? Poll { get; init; }

    [Description("The node that supervises the run, or last did.")]
    public required string Node { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public static RunBody Of(RunView run)
    {
        var spec = run.Spec;
        var progress = run.Progress;
        return new RunBody
        {
            Id = spec.Id,
            Name = spec.Name,
            Status = progress.Status,
            Paused = run.Paused,
            Damaged = run.IsDamaged,
            SampleCount = progress.SampleCount,
            Guarantee = GuaranteeBody.Of(run.Guarantee),
            Reading = spec.Reading,
            Warnings = spec.Warnings,
            Comparisons = ComparisonsBody.Of(run.Accounts),
            WaitingFor = progress.WaitingFor,
            Source = string.Join(' ', spec.Sources),
            Method = spec.Settings.Method,
            Seed = spec.Poll is null ? spec.Seed : null,
            Count = spec.Settings.Count,
            Budget = spec.Settings.Budget,
            Lanes = spec.Settings.Lanes,
            Phase = progress.EpochKind == EpochKind.WarmUp ? Phase.WarmUp : Phase.Sampling,
            Epoch = progress.Epoch,
            EpochItems = progress.EpochItems,
            ItemCount = run.Feed.Input.ItemCount,
            BlockSize = progress.BlockSize,
            Attempts = progress.Attempts,
            CutAttempts = progress.CutAttempts,
            CostPerSample = run.CostPerSample,
            PredictedCostPerSample = progress.PredictedCost > 0 ? progress.PredictedCost : null,
            Backlog = run.Backlog,
            Closed = run.Feed.IsClosed,
            Feeds = [.. run.Feed.Marks.Select(FeedBody.Of)],
            Flow = FeedFlow.Of(run, DateTimeOffset.UtcNow),
            Publish = spec.PublishTo is null
                ? null
                : new PublishBody(spec.PublishTo, run.Outbox.Published, run.Outbox.Problem),
            Asking = AskingBody.Of(run),
            Poll = PollBody.Of(run),
            Node = run.Node,
            CreatedAt = spec.Created,
        };
    }
}
