using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;
using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps the types of records.proto.</summary>
internal static class RecordCodec
{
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
            Chosen = { spec.Chosen },
            AdmitsNewItems = spec.AdmitsNewItems,
            CreatedTicks = spec.Created.UtcTicks,
        };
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
            Chosen = [.. spec.Chosen],
            AdmitsNewItems = spec.AdmitsNewItems,
            PublishTo = spec.HasPublishTo ? spec.PublishTo : null,
            Created = new DateTimeOffset(spec.CreatedTicks, TimeSpan.Zero),
            LocalInput = spec.HasLocalInput ? spec.LocalInput : null,
        };

    public static Proto.StreamMark ToProto(this StreamMark mark)
    {
        var proto = new Proto.StreamMark
        {
            Stream = mark.Stream,
            Position = mark.Position,
            TimeTicks = mark.Time.UtcTicks,
            Malformed = mark.Malformed,
            Lost = mark.Lost,
        };
        if (mark.LastMalformed is not null)
            proto.LastMalformed = mark.LastMalformed;
        if (mark.Problem is not null)
            proto.Problem = mark.Problem;
        return proto;
    }

    public static StreamMark FromProto(this Proto.StreamMark mark) =>
        new(mark.Stream)
        {
            Position = mark.Position,
            Time = new DateTimeOffset(mark.TimeTicks, TimeSpan.Zero),
            Malformed = mark.Malformed,
            LastMalformed = mark.HasLastMalformed ? mark.LastMalformed : null,
            Lost = mark.Lost,
            Problem = mark.HasProblem ? mark.Problem : null,
        };

    public static Proto.FeedState ToProto(this FeedState feed) =>
        new() { Input = feed.Input.ToProto(), Marks = { feed.Marks.Select(ToProto) } };

    public static FeedState FromProto(this Proto.FeedState feed) =>
        new(feed.Input.FromProto(), [.. feed.Marks.Select(FromProto)]);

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
            PredictedCost = progress.PredictedCost,
            WaitingFor = { progress.WaitingFor },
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
            PredictedCost = progress.PredictedCost,
            WaitingFor = [.. progress.WaitingFor],
        };

    public static Proto.Outbox ToProto(this Outbox outbox) =>
        outbox.Problem is null
            ? new() { Published = outbox.Published }
            : new() { Published = outbox.Published, Problem = outbox.Problem };

    public static Outbox FromProto(this Proto.Outbox outbox) =>
        new(outbox.Published, outbox.HasProblem ? outbox.Problem : null);
}
