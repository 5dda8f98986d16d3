using System.Net;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;

namespace DistributedSampler.Actors.Clustering;

/// <summary>This node's certificate, and the authorities whose nodes it accepts.</summary>
internal sealed record NodeTls(X509Certificate2 Certificate, X509Certificate2Collection Authorities)
{
    /// <summary>
    /// Only the cluster's own authorities count. One of the machine's would let in anybody with a public certificate.
    /// </summary>
    public bool Trusts(X509Certificate2? peer, X509Chain? offered = null)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(Authorities);
        chain.ChainPolicy.ExtraStore.AddRange(offered?.ChainPolicy.ExtraStore ?? []);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return peer is not null && chain.Build(peer);
    }
}

/// <summary>How a node takes part in a cluster.</summary>
/// <param name="Listen">Where it takes connections from other nodes.</param>
/// <param name="Advertise">Where they reach it.</param>
/// <param name="Join">The cluster's nodes, of which the first starts the cluster when there is none.</param>
/// <param name="Workers">How many workers it keeps.</param>
internal sealed record ClusterSettings(
    DnsEndPoint Listen,
    DnsEndPoint Advertise,
    IReadOnlyList<string> Join,
    int Workers
)
{
    /// <summary>Where the node serves HTTP.</summary>
    public string Url { get; init; } = "";

    public NodeTls? Tls { get; init; }

    public FeedCatalog Feeds { get; init; } = FeedCatalog.None;

    public bool Verbose { get; init; }

    /// <summary>The same from one start to the next, even when the port is not.</summary>
    public string Name => Advertise.Port == 0 ? $"{Environment.MachineName} {Url}" : NameOf(Advertise);

    public static string NameOf(DnsEndPoint node) => $"{Bracketed(node.Host)}:{node.Port}";

    /// <summary>A node has this role for each stored format after the first that it knows.</summary>
    public static string RoleFor(int format) => $"format-{format}";

    public ActorSystemSetup ToSetup(Database database)
    {
        var config = Cluster()
            .WithFallback(AkkaSettings.Local(Verbose))
            .WithFallback(AkkaSettings.Durable(database))
            .WithFallback(ClusterSharding.DefaultConfig())
            .WithFallback(ClusterSingleton.DefaultConfig());
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));
        if (Tls is not { } tls)
            return setup;

        var mutualTls = new DotNettySslSetup(
            tls.Certificate,
            suppressValidation: false,
            requireMutualAuthentication: true,
            validateCertificateHostname: false,
            (peer, chain, _, _, _) => tls.Trusts(peer, chain)
        );
        return setup.And(mutualTls);
    }

    private static string Bracketed(string host) => host.Contains(':', StringComparison.Ordinal) ? $"[{host}]" : host;

    private string TransportLine() =>
        Tls is null ? "" : $"transport-class = {AkkaSettings.Quote(typeof(TlsTransport).AssemblyQualifiedName!)}";

    private Config Cluster() =>
        ConfigurationFactory.ParseString(
            $$"""
            akka.actor.provider = cluster
            akka.remote {
              dot-netty.tcp {
                hostname = {{AkkaSettings.Quote(Listen.Host)}}
                port = {{Listen.Port}}
                public-hostname = {{AkkaSettings.Quote(Bracketed(Advertise.Host))}}
                public-port = {{Advertise.Port}}
                enable-ssl = {{(Tls is null ? "off" : "on")}}
                {{TransportLine()}}
                connection-timeout = 3s
              }
              # No peer may have this node create an actor.
              deployment { enable-whitelist = on, whitelist = [] }
              # When two nodes dial each other at once and one handshake fails,
              # a shared connection can be left with no reader.
              use-passive-connections = off
              retry-gate-closed-for = 500ms
              flush-wait-on-shutdown = 1s
            }
            akka.cluster {
              # Tells the other nodes which kinds of run this one can hold.
              roles = [{{string.Join(", ", Enumerable.Range(2, Schema.Version - 1).Select(RoleFor))}}]
              # A silent node is unreachable after about 3 s, and is downed then if DeadMembers finds it dead.
              # Any other has about 7 s in all, which is long enough for a busy machine.
              failure-detector { heartbeat-interval = 500ms, acceptable-heartbeat-pause = 2s }
              downing-provider-class = "Akka.Cluster.SBR.SplitBrainResolverProvider, Akka.Cluster"
              split-brain-resolver { active-strategy = keep-majority, stable-after = 4s }
              # The store fences a run's old owner, so the new one need not wait for it to stop.
              down-removal-margin = 200ms
              allow-weakly-up-members = off
              retry-unsuccessful-join-after = off
              periodic-tasks-initial-delay = 100ms
              gossip-interval = 300ms
              leader-actions-interval = 200ms
              unreachable-nodes-reaper-interval = 300ms
              singleton.hand-over-retry-interval = 500ms
              singleton-proxy.singleton-identification-interval = 300ms
              sharding {
                # By default the coordinator journals every move,
                # which would grow with each fault and tie it to the store.
                state-store-mode = ddata
                # A run's actor decides for itself when to sleep,
                # and the store's list of unfinished runs wakes it.
                passivate-idle-entity-after = off
                remember-entities = off
                distributed-data.durable.keys = []
                retry-interval = 500ms
                waiting-for-state-timeout = 1s
                updating-state-timeout = 2s
                rebalance-interval = 5s
                handoff-timeout = 15s
              }
            }
            """
        );
}
