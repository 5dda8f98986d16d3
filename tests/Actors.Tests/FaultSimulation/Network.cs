using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>Carries messages between hosts in their real encoding, and loses, repeats and holds back some.</summary>
internal sealed class Network(EventLoop loop, Mischief mischief, Random coins)
{
    private static readonly double[] Rates = [0, 0.01, 0.05];

    private readonly Dictionary<string, Host> _hosts = [];

    public Host Clients { get; } = new("clients");

    public Host Add(string name) => _hosts[name] = new Host(name);

    /// <summary>A node's actors have names that begin with its own and a hyphen.</summary>
    public Host HostOf(Akka.Actor.ActorPath path) =>
        path.Elements is ["user", var top, ..] ? _hosts[top.Split('-')[0]] : loop.Outside;

    public void Carry(Host to, object message, Action<object> deliver)
    {
        var from = loop.Running;
        if (from.IsDead)
            return;
        if (from == to || from == loop.Outside || to == loop.Outside)
        {
            deliver(message);
            return;
        }

        var manifest = Wire.ManifestOf((IWireMessage)message);
        var bytes = Wire.Encode((IWireMessage)message);
        mischief.Note($"{message.GetType().Name} to {to.Name}");
        var isCut = from != Clients && to != Clients && Math.Max(from.CutOffUntil, to.CutOffUntil) > loop.Now;
        if (isCut || to.IsDead || mischief.Strikes("message lost", Rates))
            return;

        void Deliver() => deliver(Wire.Decode(manifest, bytes));
        loop.After(mischief.Strikes("message held back", Rates) ? Lag() : 1, to, Deliver);
        if (mischief.Strikes("message repeated", Rates))
            loop.After(Lag(), to, Deliver);
    }

    /// <summary>From a moment to longer than a lease.</summary>
    private int Lag() => 2 + coins.Next(1 << coins.Next(3, 14));
}
