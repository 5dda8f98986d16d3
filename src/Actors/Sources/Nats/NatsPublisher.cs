using System.Text.Json;
using NATS.Client.JetStream;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>Publishes samples in order. The server drops those that a crash repeats, by their message id.</summary>
internal sealed class NatsPublisher(string subject, SampleOutbox outbox)
{
    public async Task Publish(INatsJSContext jetStream, CancellationToken connected)
    {
        while (await outbox.NextPage(connected) is [.., var last] page)
        {
            // One at a time: were a later sample taken while an earlier one failed, they would be out of order.
            foreach (var sample in page)
                await PublishOne(jetStream, sample, connected);
            outbox.MarkPublished(last.Number);
        }
    }

    private async Task PublishOne(INatsJSContext jetStream, OutgoingSample sample, CancellationToken connected)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(sample, JsonSerializerOptions.Web);
        var options = new NatsJSPubOpts { MsgId = outbox.IdOf(sample) };
        var ack = await jetStream.PublishAsync(subject, body, opts: options, cancellationToken: connected);
        if (ack.Error is { } error)
            throw new NatsJSApiException(error);
    }
}
