using DistributedSampler.Core.Runs;
using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Turns messages into protobuf and back. A manifest names a type for good: a change of meaning needs a new one.</summary>
internal static class Wire
{
    private static readonly Codec[] Codecs =
    [
        Of(
            "commit.1",
            Proto.Commit.Parser,
            m => new() { Events = { m.Events.Select(e => e.ToProto()) } },
            p => new Commit([.. p.Events.Select(e => e.FromProto())])
        ),
        Of("snapshot.1", Proto.State.Parser, m => m.State.ToProto(), p => new Snapshot(p.FromProto())),
        Of("spec.1", Proto.RunSpec.Parser, m => m.ToProto(), p => p.FromProto()),
        Of("feed.1", Proto.FeedState.Parser, m => m.ToProto(), p => p.FromProto()),
        Of("progress.1", Proto.RunProgress.Parser, m => m.ToProto(), p => p.FromProto()),
        Of("outbox.1", Proto.Outbox.Parser, m => m.ToProto(), p => p.FromProto()),
        Of(
            "to-run",
            Proto.ToRun.Parser,
            m =>
                new()
                {
                    RunId = m.RunId,
                    Manifest = ManifestOf(m.Request),
                    Request = ToProto(m.Request).ToByteString(),
                },
            p => new ToRun(p.RunId, (IRunRequest)Decode(p.Manifest, p.Request.Span))
        ),
        Bare<Wake>("wake"),
        Of("push", Proto.Push.Parser, ToProto, FromProto),
        Bare<CloseInput>("close"),
        Bare<CancelRun>("cancel"),
        Bare<DeleteRun>("delete"),
        Of("choose", Proto.Names.Parser, m => new() { Values = { m.Items } }, p => new ChooseItems([.. p.Values])),
        Bare<GetRun>("get-run"),
        Bare<GetLearned>("get-learned"),
        Bare<Locate>("locate"),
        Bare<GetPoolReport>("get-pool"),
        Bare<Done>("done"),
        Of("located", Proto.Text.Parser, m => new() { Value = m.Path }, p => new Located(p.Value)),
        Of(
            "receipt",
            Proto.Receipt.Parser,
            m =>
                new()
                {
                    Accepted = m.Accepted,
                    Skipped = m.Skipped,
                    Replayed = m.Replayed,
                },
            p => new Receipt(p.Accepted, p.Skipped, p.Replayed)
        ),
        Of(
            "refusal",
            Proto.Refusal.Parser,
            m => new() { Kind = (int)m.Kind, Detail = m.Detail },
            p => new Refusal((RefusalKind)p.Kind, p.Detail)
        ),
        Of("view", Proto.RunView.Parser, ToProto, FromProto),
        Of(
            "learned",
            Proto.Learned.Parser,
            m =>
                new()
                {
                    Number = m.Number,
                    Names = { m.Names },
                    Counts = m.Counts.ToProto(),
                    LogStrengths = { m.LogStrengths },
                    Tally = { m.Tally },
                },
            p => new Learned(p.Number, [.. p.Names], p.Counts.FromProto(), [.. p.LogStrengths], [.. p.Tally])
        ),
        Of(
            "pool",
            Proto.PoolReport.Parser,
            m =>
                new()
                {
                    Workers = m.Workers,
                    BlocksDone = m.BlocksDone,
                    Url = m.Url,
                },
            p => new PoolReport(p.Workers, p.BlocksDone, p.Url)
        ),
        Bare<WorkWaiting>("waiting"),
        Of("pull", Proto.Number.Parser, m => new() { Value = m.Ticket }, p => new PullWork(p.Value)),
        Of("no-work", Proto.Number.Parser, m => new() { Value = m.Ticket }, p => new NoWork(p.Value)),
        Of("lease", Proto.Lease.Parser, ToProto, FromProto),
        Of(
            "lease-done",
            Proto.LeaseDone.Parser,
            m => new() { Id = m.Id, Result = m.Result.ToProto() },
            p => new LeaseDone(p.Id, p.Result.FromProto())
        ),
        Of(
            "lease-failed",
            Proto.LeaseFailed.Parser,
            m => new() { Id = m.Id, Reason = m.Reason },
            p => new LeaseFailed(p.Id, p.Reason)
        ),
        Of("fragment", Proto.Fragment.Parser, ToProto, p => new Fragment(
            p.Transfer,
            p.Target,
            p.ReplyTo,
            p.Manifest,
            p.Length,
            p.Offset,
            p.Bytes.Memory
        )),
        Of("taken", Proto.Number.Parser, m => new() { Value = m.Transfer }, p => new FragmentTaken(p.Value)),
    ];

    private static readonly Dictionary<Type, Codec> ByType = Codecs.ToDictionary(codec => codec.Type);
    private static readonly Dictionary<string, Codec> ByManifest = Codecs.ToDictionary(codec => codec.Manifest);

    public static string ManifestOf(IWireMessage message) => ByType[message.GetType()].Manifest;

    public static byte[] Encode(IWireMessage message) => ToProto(message).ToByteArray();

    public static int SizeOf(IWireMessage message) => ToProto(message).CalculateSize();

    public static IWireMessage Decode(string manifest, ReadOnlySpan<byte> bytes) =>
        ByManifest.TryGetValue(manifest, out var codec)
            ? codec.Decode(bytes)
            : throw new InvalidDataException(
                $"A message of type '{manifest}' comes from a later release. Upgrade this node."
            );

    public static T Decode<T>(ReadOnlySpan<byte> bytes)
        where T : IWireMessage => (T)ByType[typeof(T)].Decode(bytes);

    private static IMessage ToProto(IWireMessage message) => ByType[message.GetType()].ToProto(message);

    private static Codec Of<T, TProto>(
        string manifest,
        MessageParser<TProto> parser,
        Func<T, TProto> toProto,
        Func<TProto, T> fromProto
    )
        where T : IWireMessage
        where TProto : IMessage<TProto> =>
        new(typeof(T), manifest, message => toProto((T)message), bytes => fromProto(parser.ParseFrom(bytes)));

    private static Codec Bare<T>(string manifest)
        where T : IWireMessage, new() => Of(manifest, Proto.Nothing.Parser, _ => new(), _ => new T());

    private static Proto.Push ToProto(Push push)
    {
        var (names, rows, isRanking, skipped) = push.Batch;
        var proto = new Proto.Push
        {
            Names = { names },
            Rows = rows.ToProto(),
            IsRanking = { isRanking ?? [] },
            Skipped = skipped,
            Digest = push.Digest,
            Mark = push.Mark?.ToProto(),
        };
        if (push.Key is not null)
            proto.Key = push.Key;
        return proto;
    }

    private static Push FromProto(Proto.Push push) =>
        new(
            new FeedBatch(
                [.. push.Names],
                push.Rows.FromProto(),
                push.IsRanking.Count == 0 ? null : [.. push.IsRanking],
                push.Skipped
            )
        )
        {
            Key = push.HasKey ? push.Key : null,
            Digest = push.Digest,
            Mark = push.Mark?.FromProto(),
        };

    private static Proto.RunView ToProto(RunView view)
    {
        var proto = new Proto.RunView
        {
            Spec = view.Spec.ToProto(),
            Feed = view.Feed.ToProto(),
            Progress = view.Progress.ToProto(),
            Outbox = view.Outbox.ToProto(),
            Node = view.Node,
        };
        if (view.Paused is not null)
            proto.Paused = view.Paused;
        return proto;
    }

    private static RunView FromProto(Proto.RunView view) =>
        new(view.Spec.FromProto(), view.Feed.FromProto(), view.Progress.FromProto(), view.Outbox.FromProto())
        {
            Node = view.Node,
            Paused = view.HasPaused ? view.Paused : null,
        };

    private static Proto.Lease ToProto(Lease lease) =>
        new()
        {
            Ticket = lease.Ticket,
            Id = lease.Id,
            RunId = lease.RunId,
            Source = lease.Source,
            Settings = lease.Task.Settings.ToProto(),
            Epoch = lease.Task.Epoch.ToProto(),
            Cut = lease.Task.Cut.ToProto(),
            Lane = lease.Task.Lane?.ToProto(),
        };

    private static Lease FromProto(Proto.Lease lease) =>
        new(
            lease.Ticket,
            lease.Id,
            lease.RunId,
            lease.Source,
            new BlockTask(
                lease.Settings.FromProto(),
                lease.Epoch.FromProto(),
                lease.Cut.FromProto(),
                lease.Lane?.FromProto()
            )
        );

    private static Proto.Fragment ToProto(Fragment fragment) =>
        new()
        {
            Transfer = fragment.Transfer,
            Target = fragment.Target,
            ReplyTo = fragment.ReplyTo,
            Manifest = fragment.Manifest,
            Length = fragment.Length,
            Offset = fragment.Offset,
            Bytes = UnsafeByteOperations.UnsafeWrap(fragment.Bytes),
        };

    private sealed record Codec(
        Type Type,
        string Manifest,
        Func<IWireMessage, IMessage> ToProto,
        Func<ReadOnlySpan<byte>, IWireMessage> Decode
    );
}
