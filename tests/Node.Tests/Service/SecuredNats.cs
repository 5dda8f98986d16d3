using DistributedSampler.Node.Tests.Cluster;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>
/// A broker that asks for a password and a client certificate, and a node that has both. The first test starts them,
/// so that it is skipped where there is no broker.
/// </summary>
public sealed class SecuredNats : IAsyncLifetime, IDisposable
{
    public const string Password = "not-for-logs";

    private Task? _started;

    internal TempFolder Folder { get; } = new();

    internal NatsBroker Broker { get; private set; } = null!;

    internal NodeProcess Node { get; private set; } = null!;

    public Task Start() => _started ??= StartBoth();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (Broker?.DisposeAsync() ?? ValueTask.CompletedTask);

    public void Dispose()
    {
        Node?.Dispose();
        Folder.Dispose();
    }

    private async Task StartBoth()
    {
        var files = new Credentials(Folder["tls"]);
        var (authority, certificate, key) = (files["ca.pem"], files["node.pem"], files["node.key"]);
        var settings = $$"""
            max_payload: 16MB
            tls { ca_file: "{{authority}}", cert_file: "{{certificate}}", key_file: "{{key}}", verify: true, timeout: 30 }
            authorization {
              timeout: 30
              users: [
                { user: node, password: "{{Password}}" }
                { user: guest, password: "{{Password}}", permissions: { publish: "elsewhere" } }
              ]
            }
            """;
        Broker = new NatsBroker(Folder["nats"], settings, plain =>
            plain with
            {
                Url = plain.Url.Replace("//", $"//node:{Password}@", StringComparison.Ordinal),
                AuthorityFile = authority,
                CertificateFile = certificate,
                KeyFile = key,
            }
        );
        string[] tls = ["--nats-ca", authority, "--nats-cert", certificate, "--nats-key", key];
        Node = NodeProcess.Launch(Folder["state"], ["--workers", "1", "--nats", Broker.Server.Url, .. tls]);
        await Broker.Ready();
        await Node.Ready();
    }
}
