using System.Diagnostics;
using DistributedSampler.Actors.Sources.Nats;
using DistributedSampler.TestSupport;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>A real nats-server with JetStream on loopback, and a client of it.</summary>
internal sealed class NatsBroker : ServerProcess, IAsyncDisposable
{
    private readonly NatsConnection _connection;

    /// <param name="folder">Holds its streams and its settings.</param>
    /// <param name="settings">Lines of its configuration.</param>
    /// <param name="asClient">Adds to the plain address what a client needs under those settings.</param>
    public NatsBroker(string folder, string settings = "", Func<NatsServer, NatsServer>? asClient = null)
        : base(new ProcessStartInfo(Needs.Program("nats-server", "/usr/sbin"), ["-c", Path.Combine(folder, "conf")]))
    {
        var address = $"127.0.0.1:{FreePort()}";
        Directory.CreateDirectory(folder);
        File.WriteAllLines(
            Path.Combine(folder, "conf"),
            [$"listen: {address}", $"jetstream {{ store_dir: \"{folder}\" }}", settings]
        );
        var plain = new NatsServer($"nats://{address}");
        Server = asClient?.Invoke(plain) ?? plain;
        var wait = TimeSpan.FromMilliseconds(100);
        _connection = new NatsConnection(Server.Options with { ReconnectWaitMin = wait, ReconnectWaitMax = 2 * wait });
        JetStream = new NatsJSContext(_connection);
        Start();
    }

    public NatsServer Server { get; }

    public NatsJSContext JetStream { get; }

    public Task Ready() => Retry(async () => await JetStream.GetAccountInfoAsync());

    /// <summary>Stores a message once, however long the broker is away.</summary>
    public Task Publish(string subject, string body)
    {
        var once = new NatsJSPubOpts { MsgId = Guid.NewGuid().ToString() };
        return Retry(async () => Assert.Null((await JetStream.PublishAsync(subject, body, opts: once)).Error));
    }

    /// <summary>For many messages: sends them all, and then waits for the last.</summary>
    public async Task Publish(string subject, string body, int times)
    {
        for (var message = 1; message < times; message++)
            await _connection.PublishAsync(subject, body);
        await Publish(subject, body);
    }

    public async Task<List<string>> Messages(string streamName)
    {
        var stream = await JetStream.GetStreamAsync(streamName);
        var consumer = await stream.CreateOrderedConsumerAsync();
        var messages = consumer.ConsumeAsync<string>().Take((int)stream.Info.State.Messages);
        return await messages.Select(message => message.Data!).ToListAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _connection.DisposeAsync();
        Dispose();
    }

    private Task Retry(Func<Task> call) =>
        Wait.Until(async () => await Record.ExceptionAsync(call) is null, () => $"the broker. Its log: {Log}");
}
