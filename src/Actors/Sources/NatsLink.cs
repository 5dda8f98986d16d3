using NATS.Client.Core;
using NATS.Client.JetStream;

namespace DistributedSampler.Actors.Sources;

/// <summary>Keeps a piece of work connected to NATS. After any break the work starts afresh from what the store has.</summary>
internal static class NatsLink
{
    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(500);

    /// <summary>Runs <paramref name="work"/> until it returns, telling <paramref name="report"/> why each try failed.</summary>
    public static async Task Keep(
        NatsSettings? settings,
        Func<INatsJSContext, CancellationToken, Task> work,
        Func<string, Task> report,
        CancellationToken stop
    )
    {
        if (settings is null)
        {
            await report("The node that supervises this run has no NATS server. Start every node with --nats.");
            return;
        }

        while (await Try(settings, work, stop) is { } problem)
        {
            await report(problem);
            await Task.Delay(RetryTime, stop);
        }
    }

    private static async Task<string?> Try(
        NatsSettings settings,
        Func<INatsJSContext, CancellationToken, Task> work,
        CancellationToken stop
    )
    {
        using var linked = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var options = new NatsOpts
        {
            Url = settings.Url,
            Name = "dsampler",
            AuthOpts = NatsAuthOpts.Default with { CredsFile = settings.CredentialsFile },
            PingInterval = TimeSpan.FromSeconds(5),
        };
        await using var connection = new NatsConnection(options);
        connection.ConnectionDisconnected += async (_, _) => await linked.CancelAsync();
        try
        {
            await connection.ConnectAsync();
            await work(new NatsJSContext(connection), linked.Token);
            return null;
        }
        catch (Exception error)
            when (error is NatsException or OperationCanceledException or TimeoutException
                && !stop.IsCancellationRequested
            )
        {
            // The client's own messages about connecting repeat the URL, and so perhaps a password.
            return error switch
            {
                NatsJSApiException api => $"The NATS server answered: {api.Error.Description}.",
                NatsJSPublishNoResponseException or NatsNoRespondersException =>
                    "No JetStream stream listens on the subject. Create one, and check that JetStream is on.",
                ConsumerLostException or NatsJSProtocolException when !linked.IsCancellationRequested =>
                    "The NATS server stopped delivering the stream. It is opened again.",
                _ => "The NATS server cannot be reached, or refuses this node.",
            };
        }
    }
}

internal sealed class ConsumerLostException() : NatsJSException("The consumer is gone, or has skipped a message.");
