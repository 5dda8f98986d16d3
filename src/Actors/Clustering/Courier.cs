using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;

namespace DistributedSampler.Actors.Clustering;

/// <summary>
/// Carries messages of any size between nodes, as fragments that fit Akka's frame. Few are on the way at once, so that
/// heartbeats never queue behind a large message. One with a lost fragment is lost whole, as any message may be.
/// </summary>
internal sealed class Courier : ReceiveActor, IWithTimers
{
    public const string Name = "courier";
    public const int FragmentSize = 100_000;

    private const int Window = 8;

    private readonly ExtendedActorSystem _system = (ExtendedActorSystem)Context.System;
    private readonly Dictionary<long, Transfer<Outgoing>> _sending = [];
    private readonly Dictionary<(IActorRef From, long Number), Transfer<byte[]>> _receiving = [];
    private long _lastTransfer;

    public Courier()
    {
        Receive<Outgoing>(outgoing =>
        {
            _lastTransfer++;
            _sending[_lastTransfer] = new Transfer<Outgoing>(outgoing);
            for (var i = 0; i < Window; i++)
                SendNext(_lastTransfer);
        });
        Receive<FragmentTaken>(taken => SendNext(taken.Transfer));
        Receive<Fragment>(Take);
        Receive<Sweep>(_ =>
        {
            DropStalled(_sending);
            DropStalled(_receiving);
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(Sweep), new Sweep(), TimeSpan.FromSeconds(15));

    private static void DropStalled<TKey, T>(Dictionary<TKey, Transfer<T>> transfers)
        where TKey : notnull
    {
        foreach (var (key, transfer) in transfers)
        {
            if (transfer.Offset == transfer.OffsetAtSweep)
                transfers.Remove(key);
            transfer.OffsetAtSweep = transfer.Offset;
        }
    }

    private void SendNext(long number)
    {
        if (!_sending.TryGetValue(number, out var transfer))
            return;

        var (target, sender, manifest, bytes) = transfer.Content;
        var piece = bytes.AsMemory(transfer.Offset, Math.Min(FragmentSize, bytes.Length - transfer.Offset));
        var replyTo = sender?.Path.ToSerializationFormatWithAddress(_system.Provider.DefaultAddress) ?? "";
        var targetPath = target.Path.ToSerializationFormat();
        var courierThere = Context.ActorSelection(new RootActorPath(target.Path.Address) / "user" / Name);
        courierThere.Tell(new Fragment(number, targetPath, replyTo, manifest, bytes.Length, transfer.Offset, piece));
        transfer.Offset += piece.Length;
        if (transfer.Offset == bytes.Length)
            _sending.Remove(number);
    }

    private void Take(Fragment fragment)
    {
        var key = (Sender, fragment.Transfer);
        if (fragment.Offset == 0)
            _receiving[key] = new Transfer<byte[]>(new byte[fragment.Length]);
        if (!_receiving.TryGetValue(key, out var transfer) || transfer.Offset != fragment.Offset)
            return;

        fragment.Bytes.CopyTo(transfer.Content.AsMemory(transfer.Offset));
        transfer.Offset += fragment.Bytes.Length;
        if (transfer.Offset < fragment.Length)
        {
            Sender.Tell(new FragmentTaken(fragment.Transfer));
            return;
        }

        _receiving.Remove(key);
        var target = _system.Provider.ResolveActorRef(fragment.Target);
        var sender =
            fragment.ReplyTo.Length == 0 ? ActorRefs.NoSender : _system.Provider.ResolveActorRef(fragment.ReplyTo);
        _ = Task.Run(() => target.Tell(Wire.Decode(fragment.Manifest, transfer.Content), sender));
    }

    internal sealed record Outgoing(IActorRef Target, IActorRef? Sender, string Manifest, byte[] Bytes)
    {
        public static Outgoing Of(IActorRef target, IWireMessage message, IActorRef? sender) =>
            new(target, sender, Wire.ManifestOf(message), Wire.Encode(message));
    }

    private sealed record Sweep;

    private sealed class Transfer<T>(T content)
    {
        public T Content => content;

        public int Offset { get; set; }

        public int OffsetAtSweep { get; set; } = -1;
    }
}
