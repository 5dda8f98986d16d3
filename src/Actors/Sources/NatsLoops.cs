using Akka.Actor;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;

namespace DistributedSampler.Actors.Sources;

/// <summary>A node's one NATS server. No request can name another.</summary>
/// <param name="Url">Its address, which may hold a password.</param>
/// <param name="CredentialsFile">A NATS credentials file, if the server asks for one.</param>
/// <param name="Parse">Reads one message, or throws <see cref="InvalidInputException"/>.</param>
internal sealed record NatsSettings(string Url, string? CredentialsFile, Func<byte[], FeedBatch> Parse);

internal static class NatsLoops
{
    /// <summary>The loops that read a run's streams and publish its samples.</summary>
    public static IEnumerable<Func<CancellationToken, Task>> For(Claimed run, IActorRef actor, RunServices services)
    {
        var view = run.View;
        if (view.Progress.Status == RunStatus.Running && !view.Feed.Input.Closed)
        {
            foreach (var mark in view.Feed.Marks)
                yield return new NatsReader(mark, actor, services.Nats).Run;
        }

        if (view.Spec.PublishTo is not null && !view.IsAtRest)
            yield return new NatsPublisher(run, actor, services).Run;
    }
}
