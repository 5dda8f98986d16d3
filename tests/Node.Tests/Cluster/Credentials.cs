using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Cluster;

/// <summary>An authority, a certificate and a token, made by the script that users run.</summary>
internal sealed class Credentials
{
    public Credentials(string folder)
    {
        Needs.Program("openssl");
        Folder = folder;
        Tool.Run("deploy/certificates.sh", folder, "localhost", "127.0.0.1");
    }

    public string Folder { get; }

    public string Token => File.ReadAllText(this["token"]).Trim();

    public AuthenticationHeaderValue Bearer => new("Bearer", Token);

    /// <summary>A line of the private key.</summary>
    public string KeyText => File.ReadAllLines(this["node.key"])[3];

    public string[] Flags =>
        [
            "--token-file",
            this["token"],
            "--tls-cert",
            this["node.pem"],
            "--tls-key",
            this["node.key"],
            "--tls-ca",
            this["ca.pem"],
        ];

    public string this[string file] => Path.Combine(Folder, file);

    /// <summary>An HTTPS client that trusts this authority alone.</summary>
    public HttpMessageHandler Client()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.ImportFromPemFile(this["ca.pem"]);
        return new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = policy } };
    }
}
