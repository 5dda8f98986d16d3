using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;
using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps what the store holds: the types of records.proto, and the journal's entries.</summary>
internal static class RecordCodec
{
    public static Codec[] Codecs =>
        [
            Codec.Of<Commit, Proto.Commit>("commit.1", Proto.Commit.Parser, ToProto, FromProto),
            Codec.Of<Snapshot, Proto.State>("snapshot.1", Proto.State.Parser, ToProto, ToSnapshot),
            Codec.Of<RunSpec, Proto.RunSpec>("spec.1", Proto.RunSpec.Parser, ToProto, FromProto),
            Codec.Of<FeedState, Proto.FeedState>("feed.1", Proto.FeedState.Parser, ToProto, FromProto),
            Codec.Of<RunProgress, Proto.RunProgress>("progress.1", Proto.RunProgress.Parser, ToProto, FromProto),
            Codec.Of<Outbox, Proto.Outbox>("outbox.1", Proto.Outbox.Parser, ToProto, FromProto),
        ];

    public static byte[] EncodeBlock(Block block) => block.ToProto().ToByteArray();

    public static Block DecodeBlock(byte[] bytes) => Proto.Block.Parser.ParseFrom(bytes).FromProto();

    public static byte[] EncodeIds(IEnumerable<int> ids) => new Proto.Ids { Values = { ids } }.ToByteArray();

    public static int[] DecodeIds(byte[] bytes) => [.. Proto.Ids.Parser.ParseFrom(bytes).Values];

    public static byte[] EncodeNames(IEnumerable<string> names) => new Proto.Names { Values = { names } }.ToByteArray();

    public static IEnumerable<string> DecodeNames(byte[] bytes) => Proto.Names.Parser.ParseFrom(bytes).Values;

    public static Proto.RunSpec ToProto(this RunSpec spec)
    {
        var proto = new Proto.RunSpec
        {
            Id = spec.Id,
            Settings = spec.Settings.ToProto(),
            Kind = (int)spec.Kind,
            Sources = { spec.Sources },
            DeclaredItems = spec.DeclaredItems,
            Name = spec.Name,
            Asking = spec.Asking?.ToProto(),
            Chosen = { spec.Chosen },
            AdmitsNewItems = spec.AdmitsNewItems,
            HasReusableId = spec.HasReusableId,
            CreatedTicks = spec.Created.UtcTicks,
            Findings = spec.Findings?.ToProto(),
            Reading = { spec.Reading },
            Warnings = { spec.Warnings },
        };
        if (spec.GivenSeed is { } seed)
            proto.GivenSeed = seed;
        if (spec.PublishTo is not null)
            proto.PublishTo = spec.PublishTo;
        if (spec.LocalInput is not null)
            proto.LocalInput = spec.LocalInput;
        return proto;
    }

    public static RunSpec FromProto(this Proto.RunSpec spec) =>
        new(spec.Id, spec.Settings.FromProto(), (InputKind)spec.Kind, [.. spec.Sources], spec.DeclaredItems)
        {
            Name = spec.Name,
            Asking = spec.Asking?.FromProto(),
            Chosen = [.. spec.Chosen],
            AdmitsNewItems = spec.AdmitsNewItems,
            PublishTo = spec.HasPublishTo ? spec.PublishTo : null,
            HasReusableId = spec.HasReusableId,
            Created = new DateTimeOffset(spec.CreatedTicks, TimeSpan.Zero),
            LocalInput = spec.HasLocalInput ? spec.LocalInput : null,
            GivenSeed = spec.HasGivenSeed ? spec.GivenSeed : null,
            Findings = spec.Findings?.FromProto(),
            Reading = [.. spec.Reading],
            Warnings = [.. spec.Warnings],
        };

    public static Proto.FeedState ToProto(this FeedState feed) =>
        new()
        {
            Input = feed.Input.ToProto(),
            Marks = { feed.Marks.Select(FeedMarkCodec.ToProto) },
            WasSorted = feed.WasSorted,
            Arrivals = feed.Arrivals?.ToProto(),
        };

    public static FeedState FromProto(this Proto.FeedState feed) =>
        new(feed.Input.FromProto(), [.. feed.Marks.Select(FeedMarkCodec.FromProto)])
        {
            WasSorted = feed.WasSorted,
            Arrivals = feed.Arrivals?.FromProto(),
        };

    public static Proto.RunProgress ToProto(this RunProgress progress) =>
        new()
        {
            Status = (int)progress.Status,
            SampleCount = progress.SampleCount,
            Attempts = progress.Attempts,
            CutAttempts = progress.CutAttempts,
            Learning = progress.Learning,
            Sampling = progress.Sampling,
            Committed = progress.Committed,
            Epoch = progress.Epoch,
            EpochKind = (int)progress.EpochKind,
            EpochItems = progress.EpochItems,
            BlockSize = progress.BlockSize,
            Asking = progress.Asking?.ToProto(),
            PredictedCost = progress.PredictedCost,
            WaitingFor = { progress.WaitingFor },
            FewestItems = progress.FewestItems,
            Misfit = progress.Misfit?.ToProto(),
            MisfitCheckedAt = progress.MisfitCheckedAt,
            NextSampleFrom = progress.NextSampleFrom,
        };

    public static RunProgress FromProto(this Proto.RunProgress progress) =>
        new()
        {
            Status = (RunStatus)progress.Status,
            SampleCount = progress.SampleCount,
            Attempts = progress.Attempts,
            CutAttempts = progress.CutAttempts,
            Learning = progress.Learning,
            Sampling = progress.Sampling,
            Committed = progress.Committed,
            Epoch = progress.Epoch,
            EpochKind = (EpochKind)progress.EpochKind,
            EpochItems = progress.EpochItems,
            BlockSize = progress.BlockSize,
            Asking = progress.Asking?.FromProto(),
            PredictedCost = progress.PredictedCost,
            WaitingFor = [.. progress.WaitingFor],
            FewestItems = progress.FewestItems,
            Misfit = progress.Misfit?.FromProto(),
            MisfitCheckedAt = progress.MisfitCheckedAt,
            NextSampleFrom = progress.NextSampleFrom,
        };

    public static Proto.Outbox ToProto(this Outbox outbox)
    {
        var proto = new Proto.Outbox { Published = outbox.Published };
        if (outbox.Problem is not null)
            proto.Problem = outbox.Problem;
        return proto;
    }

    public static Outbox FromProto(this Proto.Outbox outbox) =>
        new(outbox.Published, outbox.HasProblem ? outbox.Problem : null);

    private static Proto.Commit ToProto(Commit commit) =>
        new() { Events = { commit.Events.Select(runEvent => runEvent.ToProto()) } };

    private static Commit FromProto(Proto.Commit commit) =>
        new([.. commit.Events.Select(runEvent => runEvent.FromProto())]);

    private static Proto.State ToProto(Snapshot snapshot) => snapshot.State.ToProto();

    private static Snapshot ToSnapshot(Proto.State state) => new(state.FromProto());
}
