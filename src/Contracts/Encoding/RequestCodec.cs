using System.Runtime.InteropServices;
using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps the commands and queries of messages.proto.</summary>
internal static class RequestCodec
{
    public static Codec[] Codecs =>
        [
            Codec.Of<ToRun, Proto.ToRun>("to-run", Proto.ToRun.Parser, ToProto, FromProto),
            Codec.Of<Push, Proto.Push>("push", Proto.Push.Parser, ToProto, FromProto),
            Codec.Of<ChooseItems, Proto.Names>("choose", Proto.Names.Parser, ToProto, FromProto),
            Codec.Empty<Wake>("wake"),
            Codec.Of<CloseInput, Proto.Close>("close", Proto.Close.Parser, ToProto, FromProto),
            Codec.Empty<CancelRun>("cancel"),
            Codec.Empty<DeleteRun>("delete"),
            Codec.Empty<GetRun>("get-run"),
            Codec.Empty<GetLearned>("get-learned"),
            Codec.Empty<Locate>("locate"),
            Codec.Empty<GetPoolReport>("get-pool"),
        ];

    private static Proto.ToRun ToProto(ToRun envelope) =>
        new()
        {
            RunId = envelope.RunId,
            Manifest = Wire.ManifestOf(envelope.Request),
            Request = Wire.ToProto(envelope.Request).ToByteString(),
        };

    private static ToRun FromProto(Proto.ToRun envelope) =>
        new(envelope.RunId, (IRunRequest)Wire.Decode(envelope.Manifest, envelope.Request.Span));

    private static Proto.Push ToProto(Push push)
    {
        var proto = new Proto.Push
        {
            Names = { push.Batch.Names },
            Rows = push.Batch.Rows.ToProto(),
            IsRanking = { push.Batch.IsRanking ?? [] },
            Skipped = push.Batch.Skipped,
            Sides = ByteString.CopyFrom(MemoryMarshal.AsBytes(push.Batch.Sides.AsSpan())),
            Ties = { push.Batch.Ties.Select(ToProto) },
            Digest = push.Digest,
            Mark = push.Mark?.ToProto(),
        };
        if (push.Key is not null)
            proto.Key = push.Key;
        return proto;
    }

    private static Push FromProto(Proto.Push push)
    {
        bool[]? isRanking = push.IsRanking.Count == 0 ? null : [.. push.IsRanking];
        var batch = new FeedBatch([.. push.Names], push.Rows.FromProto(), isRanking, push.Skipped)
        {
            Sides = push.Sides.IsEmpty ? null : MemoryMarshal.Cast<byte, sbyte>(push.Sides.Span).ToArray(),
            Ties = [.. push.Ties.Select(tie => new FeedTie(tie.First, tie.Second, tie.FirstHasAdvantage))],
        };
        return new Push(batch)
        {
            Key = push.HasKey ? push.Key : null,
            Digest = push.Digest,
            Mark = push.Mark?.FromProto(),
        };
    }

    private static Proto.Tie ToProto(FeedTie tie) =>
        new()
        {
            First = tie.First,
            Second = tie.Second,
            FirstHasAdvantage = tie.FirstHasAdvantage,
        };

    private static Proto.Close ToProto(CloseInput close) =>
        new()
        {
            Ends = { close.Ends.Select(end => new Proto.FeedEnd { Source = end.Source, Position = end.Position }) },
        };

    private static CloseInput FromProto(Proto.Close close) =>
        new() { Ends = [.. close.Ends.Select(end => new FeedEnd(end.Source, end.Position))] };

    private static Proto.Names ToProto(ChooseItems choice) => new() { Values = { choice.Items } };

    private static ChooseItems FromProto(Proto.Names names) => new([.. names.Values]);
}
