using System.Threading.Channels;
using NATS.Client.Core;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>
/// A node's one NATS server. No request can name another. Its files are read for each connection, so they can be
/// renewed in place.
/// </summary>
/// <param name="Url">Its address, which may hold a password.</param>
internal sealed record NatsServer(string Url)
{
    public string? CredentialsFile { get; init; }

    /// <summary>The authority that signs the server's certificate; null for those of the machine.</summary>
    public string? AuthorityFile { get; init; }

    public string? CertificateFile { get; init; }

    public string? KeyFile { get; init; }

    public bool RequiresTls =>
        (AuthorityFile ?? CertificateFile) is not null || Url.Contains("tls://", StringComparison.OrdinalIgnoreCase);

    public NatsOpts Options =>
        new()
        {
            Url = Url,
            Name = "dsampler",
            AuthOpts = new NatsAuthOpts { CredsFile = CredentialsFile },
            TlsOpts = new NatsTlsOpts
            {
                CaFile = AuthorityFile,
                CertFile = CertificateFile,
                KeyFile = KeyFile,
            },
            PingInterval = TimeSpan.FromSeconds(5),
            ConnectTimeout = TimeSpan.FromSeconds(5),

            // By default the client drops what its queue cannot hold, and a batch of small messages is more than that.
            SubPendingChannelFullMode = BoundedChannelFullMode.Wait,
        };
}
