using System.Collections.Immutable;
using System.Text.Json;
using Akka.Actor;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using NATS.Client.JetStream;

namespace DistributedSampler.Actors.Sources;

/// <summary>Publishes released samples in order. A crash repeats the last few, and the server drops those by their message id.</summary>
internal sealed class NatsPublisher(Claimed run, IActorRef actor, RunServices services)
{
    private const int Page = 500;

    private static readonly TimeSpan Wait = TimeSpan.FromMilliseconds(50);

    private readonly RunSpec _spec = run.View.Spec;
    private Outbox _outbox = run.View.Outbox;
    private ImmutableList<string> _names = run.Names;

    public Task Run(CancellationToken stop) =>
        NatsLink.Keep(
            services.Nats,
            Publish,
            problem => Task.Run(() => Save(_outbox with { Problem = problem }), stop),
            stop
        );

    private async Task Publish(INatsJSContext jetStream, CancellationToken connected)
    {
        while (services.Board.Find(_spec.Id) is { IsAtRest: false } view)
        {
            if (view.Progress.SampleCount <= _outbox.Published)
            {
                await Task.Delay(Wait, connected);
                continue;
            }

            var published = _outbox.Published;
            foreach (var batch in services.Store.ReadSamples(_spec.Id, published, Page))
            {
                if (batch.Items.Max() >= _names.Count)
                    _names = services.Store.ReadNames(_spec.Id);

                // One at a time: were a later sample taken while an earlier one failed, the subject would have them out of order.
                foreach (var item in batch.Items)
                    await PublishOne(jetStream, ++published, _names[item], batch.Epoch, connected);
            }

            Save(new Outbox(published));
        }
    }

    private async Task PublishOne(
        INatsJSContext jetStream,
        long number,
        string item,
        int epoch,
        CancellationToken connected
    )
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                run = _spec.Id,
                number,
                item,
                epoch,
            }
        );
        var ack = await jetStream.PublishAsync(
            _spec.PublishTo!,
            body,
            opts: new NatsJSPubOpts { MsgId = $"{_spec.Id}-{number}" },
            cancellationToken: connected
        );
        if (ack.Error is { } error)
            throw new NatsJSApiException(error);
    }

    private void Save(Outbox outbox)
    {
        if (outbox == _outbox)
            return;
        services.Store.SaveOutbox(run.Term, outbox);
        actor.Tell(_outbox = outbox);
    }
}
