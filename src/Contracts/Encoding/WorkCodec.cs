using DistributedSampler.Core.Runs;
using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps what supervisors, workers and couriers send each other in messages.proto.</summary>
internal static class WorkCodec
{
    public static Codec[] Codecs =>
        [
            Codec.Empty<WorkWaiting>("waiting"),
            Codec.Number("pull", pull => pull.Ticket, ticket => new PullWork(ticket)),
            Codec.Number("no-work", none => none.Ticket, ticket => new NoWork(ticket)),
            Codec.Of<Lease, Proto.Lease>("lease", Proto.Lease.Parser, ToProto, FromProto),
            Codec.Of<LeaseDone, Proto.LeaseDone>("lease-done", Proto.LeaseDone.Parser, ToProto, FromProto),
            Codec.Of<LeaseFailed, Proto.LeaseFailed>("lease-failed", Proto.LeaseFailed.Parser, ToProto, FromProto),
            Codec.Of<Fragment, Proto.Fragment>("fragment", Proto.Fragment.Parser, ToProto, FromProto),
            Codec.Number("taken", taken => taken.Transfer, transfer => new FragmentTaken(transfer)),
        ];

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

    private static Lease FromProto(Proto.Lease lease)
    {
        var task = new BlockTask(
            lease.Settings.FromProto(),
            lease.Epoch.FromProto(),
            lease.Cut.FromProto(),
            lease.Lane?.FromProto()
        );
        return new Lease(lease.Ticket, lease.Id, lease.RunId, lease.Source, task);
    }

    private static Proto.LeaseDone ToProto(LeaseDone done) => new() { Id = done.Id, Result = done.Result.ToProto() };

    private static LeaseDone FromProto(Proto.LeaseDone done) => new(done.Id, done.Result.FromProto());

    private static Proto.LeaseFailed ToProto(LeaseFailed failed) => new() { Id = failed.Id, Reason = failed.Reason };

    private static LeaseFailed FromProto(Proto.LeaseFailed failed) => new(failed.Id, failed.Reason);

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

    private static Fragment FromProto(Proto.Fragment fragment) =>
        new(
            fragment.Transfer,
            fragment.Target,
            fragment.ReplyTo,
            fragment.Manifest,
            fragment.Length,
            fragment.Offset,
            fragment.Bytes.Memory
        );
}
