using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DistributedSampler.Actors.Sources.Nats;

/// <param name="Sequence">Its number in the stream.</param>
/// <param name="Time">When the server stored it, to the millisecond.</param>
/// <param name="Body">Empty if it has none.</param>
internal sealed record StoredMessage(long Sequence, DateTimeOffset Time, byte[] Body);

/// <summary>
/// A place in a stream, kept by a consumer that acknowledges nothing. It fetches only when asked, so a run that is
/// behind holds one batch in memory. The client's ordered consumer would mend itself, and so go on at its old position
/// in a stream made anew. This one throws <see cref="NatsProblem"/> instead.
/// </summary>
internal sealed class NatsCursor(INatsJSConsumer consumer)
{
    private const int BatchBytes = 4 << 20;

    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(1);

    /// <summary>The largest message must cross the network in this time.</summary>
    private static readonly TimeSpan DeliveryTime = TimeSpan.FromSeconds(10);

    private ulong _received;
    private ulong _waiting = consumer.Info.NumPending;

    public static Task<NatsCursor> From(INatsJSStream stream, long sequence, CancellationToken connected)
    {
        var config = Config(ConsumerConfigDeliverPolicy.ByStartSequence) with { OptStartSeq = (ulong)sequence };
        return Open(stream, config, connected);
    }

    public static Task<NatsCursor> From(INatsJSStream stream, DateTimeOffset time, CancellationToken connected)
    {
        var start = time > DateTimeOffset.UnixEpoch ? time : DateTimeOffset.UnixEpoch;
        return Open(stream, Config(ConsumerConfigDeliverPolicy.ByStartTime) with { OptStartTime = start }, connected);
    }

    /// <summary>The next messages. Empty if the stream has had no more for a moment.</summary>
    public async Task<List<StoredMessage>> Next(CancellationToken connected)
    {
        // A fetch that is limited in bytes never gets past a larger message, so the first is fetched by itself.
        if (await First(connected) is not { } first)
            return [];

        List<StoredMessage> batch = [first];
        if (_waiting == 0 || first.Body.Length >= BatchBytes)
            return batch;

        var rest = new NatsJSFetchOpts { MaxBytes = BatchBytes, Expires = DeliveryTime };
        await foreach (var message in consumer.FetchNoWaitAsync<byte[]>(rest, cancellationToken: connected))
            batch.Add(Receive(message));
        return batch;
    }

    private static ConsumerConfig Config(ConsumerConfigDeliverPolicy start) =>
        new(Nuid.NewNuid())
        {
            DurableName = null,
            DeliverPolicy = start,
            AckPolicy = ConsumerConfigAckPolicy.None,
            InactiveThreshold = TimeSpan.FromMinutes(1),
            MemStorage = true,
            NumReplicas = 1,
        };

    private static async Task<NatsCursor> Open(INatsJSStream stream, ConsumerConfig config, CancellationToken connected)
    {
        var created = stream.Info.Created;
        var consumer = await stream.CreateOrUpdateConsumerAsync(config, connected);
        await stream.RefreshAsync(connected);
        return stream.Info.Created == created ? new NatsCursor(consumer) : throw NatsProblem.NotDelivering();
    }

    private async Task<StoredMessage?> First(CancellationToken connected)
    {
        while (true)
        {
            var isDue = _waiting > 0;
            var wait = new NatsJSNextOpts { Expires = isDue ? DeliveryTime : IdleTime };
            if (await consumer.NextAsync<byte[]>(opts: wait, cancellationToken: connected) is { } message)
                return Receive(message);

            // Silence may also mean that the consumer is gone, or that a message was dropped on the way.
            await consumer.RefreshAsync(connected);
            _waiting = consumer.Info.NumPending;
            if (consumer.Info.Delivered.ConsumerSeq != _received || (isDue && _waiting > 0))
                throw NatsProblem.NotDelivering();
            if (_waiting == 0)
                return null;
        }
    }

    private StoredMessage Receive(INatsJSMsg<byte[]> message)
    {
        // A gap in the consumer's own numbers was dropped on the way, and is still in the stream.
        _received++;
        if (message.Metadata is not { } metadata || metadata.Sequence.Consumer != _received)
            throw NatsProblem.NotDelivering();

        _waiting = metadata.NumPending;
        return new StoredMessage((long)metadata.Sequence.Stream, metadata.Timestamp, message.Data ?? []);
    }
}
