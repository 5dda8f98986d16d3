using System.Diagnostics;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>
/// Keeps a piece of work connected to NATS. After any break the work starts afresh from what the store has.
/// </summary>
internal static class NatsLink
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    /// <summary>Runs the work until it returns, and reports why each try failed.</summary>
    public static async Task Keep(
        NatsServer server,
        Func<INatsJSContext, CancellationToken, Task> work,
        Func<string, Task> report,
        CancellationToken stop
    )
    {
        var wait = FirstWait;
        for (var clock = Stopwatch.StartNew(); await Try(server, work, stop) is { } problem; clock.Restart())
        {
            var failsAtOnce = clock.Elapsed < LongestWait;
            wait = failsAtOnce ? TimeSpan.FromTicks(Math.Min(2 * wait.Ticks, LongestWait.Ticks)) : FirstWait;
            await report(problem);
            await Task.Delay(wait, stop);
        }
    }

    /// <summary>Null when the work is done; otherwise why it broke off.</summary>
    public static async Task<string?> Try(
        NatsServer server,
        Func<INatsJSContext, CancellationToken, Task> work,
        CancellationToken stop
    )
    {
        using var connected = CancellationTokenSource.CreateLinkedTokenSource(stop);
        string? breakCause = null;
        async ValueTask Break(string cause)
        {
            breakCause ??= cause;
            await connected.CancelAsync();
        }

        await using var connection = new NatsConnection(server.Options);
        connection.ConnectionDisconnected += (_, _) => Break(NatsProblem.Disconnected);

        // The server drops a request that it forbids, and says so only here.
        connection.ServerError += (_, error) =>
            error.Kind == NatsServerErrorKind.PermissionsViolation ? Break(NatsProblem.Forbidden) : default;
        try
        {
            await connection.ConnectAsync().AsTask().WaitAsync(stop);
        }
        catch (Exception error) when (IsBreak(error, stop))
        {
            return NatsProblem.OfConnecting(error, connection.ServerInfo, server);
        }

        try
        {
            await work(new NatsJSContext(connection), connected.Token);
            return null;
        }
        catch (Exception error) when (IsBreak(error, stop))
        {
            return breakCause ?? NatsProblem.OfWork(error);
        }
    }

    private static bool IsBreak(Exception error, CancellationToken stop) =>
        error is NatsException or OperationCanceledException or TimeoutException && !stop.IsCancellationRequested;
}
