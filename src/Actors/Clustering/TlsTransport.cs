using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;
using Akka.Remote.Transport.DotNetty;

namespace DistributedSampler.Actors.Clustering;

/// <summary>
/// Akka's own transport, attached to an empty actor system. It shuts its system down whenever an outgoing TLS
/// handshake fails, so one peer that died in a handshake, or came back with a wrong certificate, would stop every
/// healthy node.
/// </summary>
internal sealed class TlsTransport : Transport
{
    private readonly Transport _inner;

    public TlsTransport(ActorSystem system, Config config)
    {
        var unstoppable = ConfigurationFactory
            .ParseString(
                """
                akka.actor.provider = local
                akka.coordinated-shutdown { terminate-actor-system = off, run-by-actor-system-terminate = off }
                """
            )
            .WithFallback(system.Settings.Config);
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(unstoppable),
            system.Settings.Setup.Get<DotNettySslSetup>().Value
        );
        var type = Type.GetType("Akka.Remote.Transport.DotNetty.TcpTransport, Akka.Remote", throwOnError: true)!;
        System = system;
        Config = config;
        _inner = (Transport)Activator.CreateInstance(type, ActorSystem.Create(system.Name, setup), config)!;
        system.WhenTerminated.ContinueWith(_ => _inner.System.Terminate(), TaskScheduler.Default);
    }

    public override string SchemeIdentifier => _inner.SchemeIdentifier;

    public override long MaximumPayloadBytes => _inner.MaximumPayloadBytes;

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => _inner.Listen();

    public override bool IsResponsibleFor(Address remote) => _inner.IsResponsibleFor(remote);

    public override Task<AssociationHandle> Associate(Address remoteAddress) => _inner.Associate(remoteAddress);

    public override Task<bool> Shutdown() => _inner.Shutdown();
}
