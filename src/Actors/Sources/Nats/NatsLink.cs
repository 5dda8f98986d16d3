using NATS.Client.Core;
using NATS.Client.JetStream;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>
/// Keeps a piece of work connected to NATS. After any break the work starts afresh from what the store has.
/// </summary>
internal static class NatsLink
{
    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(500);

    /// <summary>Runs the work until it returns, and reports why each try failed.</summary>
    public static async Task Keep(
        NatsServer server,
        Func<INatsJSContext, CancellationToken, Task> work,
        Func<string, Task> report,
        CancellationToken stop
    )
    {
        while (await Try(server, work, stop) is { } problem)
        {
            await report(problem);
            await Task.Delay(RetryTime, stop);
        }
    }

    /// <summary>Null when the work is done; otherwise why it broke off.</summary>
    private static async Task<string?> Try(
        NatsServer server,
        Func<INatsJSContext, CancellationToken, Task> work,
        CancellationToken stop
    )
    {
        using var connected = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var options = new NatsOpts
        {
            Url = server.Url,
            Name = "dsampler",
            AuthOpts = NatsAuthOpts.Default with { CredsFile = server.CredentialsFile },
            PingInterval = TimeSpan.FromSeconds(5),
        };
        await using var connection = new NatsConnection(options);
        connection.ConnectionDisconnected += async (_, _) => await connected.CancelAsync();
        try
        {
            await connection.ConnectAsync();
            await work(new NatsJSContext(connection), connected.Token);
            return null;
        }
        catch (Exception error) when (IsBreak(error) && !stop.IsCancellationRequested)
        {
            return Describe(error, disconnected: connected.IsCancellationRequested);
        }
    }

    private static bool IsBreak(Exception error) =>
        error is NatsException or OperationCanceledException or TimeoutException;

    /// <summary>The client's own messages about connecting repeat the URL, and so perhaps a password.</summary>
    private static string Describe(Exception error, bool disconnected) =>
        error switch
        {
            NatsJSApiException api => $"The NATS server answered: {api.Error.Description}.",
            NatsJSPublishNoResponseException or NatsNoRespondersException =>
                "No JetStream stream listens on the subject. Create one, and check that JetStream is on.",
            ConsumerLostException or NatsJSProtocolException when !disconnected =>
                "The NATS server stopped delivering the stream. It is opened again.",
            _ => "The NATS server cannot be reached, or refuses this node.",
        };
}

internal sealed class ConsumerLostException() : NatsJSException("The consumer is gone, or has skipped a message.");
