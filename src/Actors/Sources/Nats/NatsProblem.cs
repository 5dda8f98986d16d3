using System.Net.Sockets;
using System.Security.Authentication;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>
/// Why NATS cannot be used for now, in words for a run's status. The client's own messages repeat the URL, and so
/// perhaps a password.
/// </summary>
internal sealed class NatsProblem(string message) : NatsException(message)
{
    public const string Disconnected = "The connection to the NATS server broke. It is opened again.";

    public const string Forbidden =
        "The NATS server denies this node a subject that it needs. Let its user subscribe to _INBOX.>, "
        + "and publish to $JS.API.STREAM.INFO.*, $JS.API.CONSUMER.> and the subject of any samples.";

    private const string Silent = "The NATS server stopped delivering the stream. It is opened again.";

    private const int ConsumerNotFound = 10014;

    public static NatsProblem NotDelivering() => new(Silent);

    /// <param name="error">What connecting threw.</param>
    /// <param name="server">How the server introduced itself; null if none did.</param>
    /// <param name="given">What this node was told of it.</param>
    public static string OfConnecting(Exception error, INatsServerInfo? server, NatsServer given)
    {
        var causes = new List<Exception>();
        for (var cause = error; cause is not null; cause = cause.InnerException)
            causes.Add(cause);

        if (causes.OfType<NatsServerException>().FirstOrDefault() is { } refusal)
        {
            return refusal.IsAuthError
                ? $"The NATS server refuses this node's credentials: {refusal.Error}. "
                    + "Check the user and password in its URL, or its credentials file."
                : $"The NATS server turns this node away: {refusal.Error}.";
        }

        // The client reads the file before it dials.
        var hasDialled = server is not null || error.Message.StartsWith("can not ", StringComparison.Ordinal);
        if (!hasDialled && given.CredentialsFile is not null)
            return "This node's NATS credentials file cannot be read, or holds no credentials. Check the file.";
        if (server is null)
            return "The NATS server cannot be reached. Check that it runs, and the address that this node was given.";
        return OfTls(causes, server, given.RequiresTls)
            ?? "The NATS server does not answer. Check its load and its log.";
    }

    public static string OfWork(Exception error) =>
        error switch
        {
            NatsProblem => error.Message,
            NatsJSProtocolException or NatsJSApiException { Error.ErrCode: ConsumerNotFound } => Silent,
            NatsJSApiException api => $"The NATS server answered: {api.Error.Description}.",
            NatsJSPublishNoResponseException =>
                "No JetStream stream listens on the subject. Create one, and check that JetStream is on.",
            NatsNoRespondersException => "JetStream is off on the NATS server, or for this account. Turn it on.",
            _ => "The NATS server does not answer. Check that JetStream is on, and has a leader.",
        };

    private static string? OfTls(List<Exception> causes, INatsServerInfo server, bool requiresTls)
    {
        if (!server.TlsRequired && !server.TlsAvailable)
            return requiresTls ? "The NATS server offers no TLS, and this node is set to require it." : null;

        var handshake = causes.OfType<AuthenticationException>().FirstOrDefault();
        if (handshake is { InnerException: null })
        {
            return handshake.Message.Contains("NameMismatch", StringComparison.Ordinal)
                ? "TLS with the NATS server failed: its certificate is for another name. Use that name in the URL."
                : "TLS with the NATS server failed: this node does not trust its certificate. "
                    + "Check its dates, and give the node the authority that signed it.";
        }

        // Under TLS 1.3 a server that turns a client's certificate down hangs up after the handshake.
        if (server.TlsVerify)
        {
            return "TLS with the NATS server failed: it asks for a client certificate, and accepted none. "
                + "Give the node one from an authority that the server trusts.";
        }

        return causes.Exists(cause => cause is AuthenticationException or IOException or SocketException)
            ? "TLS with the NATS server failed during the handshake. Check the server's log."
            : null;
    }
}
