using System.Globalization;
using System.Threading.Channels;
using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DistributedSampler.Actors.Sources;

/// <summary>
/// Feeds a run from one JetStream stream. Its position is stored with the comparisons, not acknowledged to the server,
/// so each message counts once whichever of the two crashes.
/// </summary>
internal sealed class NatsReader(StreamMark mark, IActorRef run, NatsSettings? settings)
{
    private const int MessagesAhead = 2048;
    private const int BytesAhead = 8 << 20;

    private static readonly FeedBatch Nothing = new([], Block.Empty, null, 0);

    private StreamMark _mark = mark;

    public Task Run(CancellationToken stop) =>
        NatsLink.Keep(
            settings,
            (jetStream, connected) => Read(jetStream, connected, stop),
            problem => Store(Nothing, _mark with { Problem = problem }, stop),
            stop
        );

    private async Task Read(INatsJSContext jetStream, CancellationToken connected, CancellationToken stop)
    {
        var stream = await jetStream.GetStreamAsync(_mark.Stream, cancellationToken: connected);
        if (!await Store(Nothing, CaughtUp(stream.Info.State), stop))
            return;

        // The client's ordered consumer would mend itself, and so go on at its old position in a stream that was made anew.
        var consumer = await stream.CreateOrUpdateConsumerAsync(
            new ConsumerConfig(Nuid.NewNuid())
            {
                DurableName = null,
                DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
                OptStartSeq = (ulong)_mark.Position + 1,
                AckPolicy = ConsumerConfigAckPolicy.None,
                InactiveThreshold = TimeSpan.FromMinutes(1),
                MemStorage = true,
                NumReplicas = 1,
            },
            connected
        );
        if (
            (await jetStream.GetStreamAsync(_mark.Stream, cancellationToken: connected)).Info.Created
            != stream.Info.Created
        )
            throw new ConsumerLostException();

        var messages = Channel.CreateBounded<Message>(MessagesAhead);
        _ = Pump(consumer, messages.Writer, connected);
        while (await messages.Reader.WaitToReadAsync(connected))
        {
            var (batch, next) = Take(messages.Reader);
            if (!await Store(batch, next, stop))
                return;
        }
    }

    private static async Task Pump(INatsJSConsumer consumer, ChannelWriter<Message> writer, CancellationToken connected)
    {
        try
        {
            var (delivered, options) = (
                0UL,
                new NatsJSConsumeOpts
                {
                    MaxBytes = BytesAhead,
                    IdleHeartbeat = TimeSpan.FromSeconds(2),
                    NotificationHandler = (news, _) =>
                        news is NatsJSTimeoutNotification or NatsJSNoRespondersNotification
                            ? throw new ConsumerLostException()
                            : Task.CompletedTask,
                }
            );
            await foreach (var message in consumer.ConsumeAsync<byte[]>(opts: options, cancellationToken: connected))
            {
                // A gap here was dropped on the way, and is still in the stream.
                if (message.Metadata is not { } metadata || metadata.Sequence.Consumer != ++delivered)
                    break;
                await writer.WriteAsync(
                    new Message((long)metadata.Sequence.Stream, metadata.Timestamp, message.Data ?? []),
                    connected
                );
            }

            writer.Complete(new ConsumerLostException());
        }
        catch (Exception error)
        {
            writer.Complete(error);
        }
    }

    /// <summary>The mark after what happened to the stream while nobody read it.</summary>
    private StreamMark CaughtUp(StreamState stream)
    {
        var next = _mark with { Problem = null };
        var beforeFirst = Math.Max(0, (long)stream.FirstSeq - 1);

        // Messages below the position that are newer than the last one read belong to a stream made anew.
        if (
            stream.Messages > 0
            && beforeFirst < next.Position
            && DateTimeOffset.Parse(stream.FirstTs!, CultureInfo.InvariantCulture)
                > next.Time + TimeSpan.FromMicroseconds(1)
        )
            return next with { Position = beforeFirst };
        if ((long)stream.LastSeq < next.Position)
            return next with { Position = (long)stream.LastSeq };
        return beforeFirst > next.Position
            ? next with
            {
                Position = beforeFirst,
                Lost = next.Lost + beforeFirst - next.Position,
            }
            : next;
    }

    private (FeedBatch Batch, StreamMark Next) Take(ChannelReader<Message> messages)
    {
        var (batches, next) = (new List<FeedBatch>(), _mark);
        for (
            int taken = 0, bytes = 0;
            taken < MessagesAhead && bytes < BytesAhead && messages.TryRead(out var message);
            taken++
        )
        {
            if (message.Sequence <= next.Position)
                continue;
            bytes += message.Body.Length;
            next = next with
            {
                Position = message.Sequence,
                Time = message.Time,
                Lost = next.Lost + message.Sequence - next.Position - 1,
            };
            try
            {
                batches.Add(
                    message.Body.Length > 0
                        ? settings!.Parse(message.Body)
                        : throw new InvalidInputException("the message is empty. Send CSV with its header, or JSON.")
                );
            }
            catch (InvalidInputException error)
            {
                next = Malformed(next, 1, error.Message);
            }
        }

        return (Renumbering.Join(batches), next);
    }

    private static StreamMark Malformed(StreamMark mark, long messages, string cause) =>
        mark with
        {
            Malformed = mark.Malformed + messages,
            LastMalformed = $"Sequence {mark.Position}: {cause}",
        };

    /// <summary>False when the run takes no more input.</summary>
    private async Task<bool> Store(FeedBatch batch, StreamMark next, CancellationToken stop)
    {
        if (next == _mark)
            return true;

        var refusal = await FeedClient.Push(run, new Push(batch) { Mark = next }, stop);
        if (refusal is { Kind: RefusalKind.Invalid })
            return await Store(
                Nothing,
                Malformed(next, next.Position - _mark.Position - (next.Malformed - _mark.Malformed), refusal.Detail),
                stop
            );
        _mark = next;
        return refusal is null;
    }

    private sealed record Message(long Sequence, DateTimeOffset Time, byte[] Body);
}
