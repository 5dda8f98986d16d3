using System.Globalization;
using System.Threading.Channels;
using DistributedSampler.Contracts;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>
/// Reads one JetStream stream, and acknowledges nothing to the server. A mark's position is a sequence number, and its
/// checkpoint is that message's time, by which a stream made anew under the same name is recognised.
/// </summary>
/// <param name="name">The stream.</param>
/// <param name="intake">Takes its messages.</param>
/// <param name="stop">Unlike a lost connection, this may interrupt a write to the run.</param>
internal sealed class NatsReader(string name, FeedIntake intake, CancellationToken stop)
{
    private const int MessagesAhead = 2048;
    private const int BytesAhead = 8 << 20;

    public async Task Read(INatsJSContext jetStream, CancellationToken connected)
    {
        var stream = await jetStream.GetStreamAsync(name, cancellationToken: connected);
        if (!await intake.MoveTo(CaughtUp(intake.Mark, stream.Info.State), stop))
            return;

        var consumer = await stream.CreateOrUpdateConsumerAsync(ConsumerAfter(intake.Mark.Position), connected);
        var streamNow = await jetStream.GetStreamAsync(name, cancellationToken: connected);
        if (streamNow.Info.Created != stream.Info.Created)
            throw new ConsumerLostException();

        var delivered = Channel.CreateBounded<FeedMessage>(MessagesAhead);
        _ = Consume(consumer, delivered.Writer, connected);
        while (await delivered.Reader.WaitToReadAsync(connected))
        {
            if (!await intake.Take(NextBatch(delivered.Reader), stop))
                return;
        }
    }

    /// <summary>
    /// The client's ordered consumer would mend itself, and so go on at its old position in a stream made anew.
    /// </summary>
    private static ConsumerConfig ConsumerAfter(long position) =>
        new(Nuid.NewNuid())
        {
            DurableName = null,
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
            OptStartSeq = (ulong)position + 1,
            AckPolicy = ConsumerConfigAckPolicy.None,
            InactiveThreshold = TimeSpan.FromMinutes(1),
            MemStorage = true,
            NumReplicas = 1,
        };

    private static async Task Consume(
        INatsJSConsumer consumer,
        ChannelWriter<FeedMessage> writer,
        CancellationToken connected
    )
    {
        var options = new NatsJSConsumeOpts
        {
            MaxBytes = BytesAhead,
            IdleHeartbeat = TimeSpan.FromSeconds(2),
            NotificationHandler = ThrowIfSilent,
        };
        try
        {
            var delivered = 0UL;
            await foreach (var message in consumer.ConsumeAsync<byte[]>(opts: options, cancellationToken: connected))
            {
                // A gap here was dropped on the way, and is still in the stream.
                delivered++;
                if (message.Metadata is not { } metadata || metadata.Sequence.Consumer != delivered)
                    break;

                var position = (long)metadata.Sequence.Stream;
                var checkpoint = CheckpointOf(metadata.Timestamp);
                await writer.WriteAsync(new FeedMessage(position, checkpoint, message.Data ?? []), connected);
            }

            writer.Complete(new ConsumerLostException());
        }
        catch (Exception error)
        {
            writer.Complete(error);
        }
    }

    private static Task ThrowIfSilent(INatsJSNotification notification, CancellationToken connected)
    {
        if (notification is NatsJSTimeoutNotification or NatsJSNoRespondersNotification)
            throw new ConsumerLostException();
        return Task.CompletedTask;
    }

    private static string CheckpointOf(DateTimeOffset time) => time.UtcTicks.ToString(CultureInfo.InvariantCulture);

    private static DateTimeOffset TimeOf(string checkpoint)
    {
        var ticks = checkpoint.Length == 0 ? 0 : long.Parse(checkpoint, CultureInfo.InvariantCulture);
        return new DateTimeOffset(ticks, TimeSpan.Zero);
    }

    /// <summary>The mark after what happened to the stream while nobody read it.</summary>
    private static FeedMark CaughtUp(FeedMark mark, StreamState stream)
    {
        var next = mark with { Problem = null };
        var beforeFirst = Math.Max(0, (long)stream.FirstSeq - 1);
        if (beforeFirst < mark.Position && StartsAfter(stream, TimeOf(mark.Checkpoint)))
            return next with { Position = beforeFirst };
        if ((long)stream.LastSeq < mark.Position)
            return next with { Position = (long)stream.LastSeq };
        if (beforeFirst > mark.Position)
            return next with { Position = beforeFirst, Lost = mark.Lost + beforeFirst - mark.Position };
        return next;
    }

    /// <summary>
    /// Messages below the position that are newer than the last one read belong to a stream made anew.
    /// </summary>
    private static bool StartsAfter(StreamState stream, DateTimeOffset lastRead)
    {
        if (stream.Messages == 0)
            return false;
        var first = DateTimeOffset.Parse(stream.FirstTs!, CultureInfo.InvariantCulture);
        return first > lastRead + TimeSpan.FromMicroseconds(1);
    }

    private List<FeedMessage> NextBatch(ChannelReader<FeedMessage> delivered)
    {
        var batch = new List<FeedMessage>();
        var position = intake.Mark.Position;
        var bytes = 0;
        while (batch.Count < MessagesAhead && bytes < BytesAhead && delivered.TryRead(out var message))
        {
            if (message.Position <= position)
                continue;
            batch.Add(message with { LostBefore = message.Position - position - 1 });
            position = message.Position;
            bytes += message.Body.Length;
        }

        return batch;
    }
}
