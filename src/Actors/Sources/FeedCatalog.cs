using Akka.Actor;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Actors.Sources;

/// <summary>The kinds of feed that a node knows, whether or not it is set up to read them.</summary>
/// <param name="feeds">One of each kind.</param>
/// <param name="parse">Reads one message, or throws <see cref="InvalidInputException"/>.</param>
internal sealed class FeedCatalog(IReadOnlyList<IFeed> feeds, Func<byte[], FeedBatch> parse)
{
    private static readonly Fault UnknownKind = new(
        "The node that supervises this run does not know this kind of feed.",
        "Upgrade every node."
    );

    /// <summary>For a process that reads only what is pushed to it.</summary>
    public static FeedCatalog None { get; } = new([], _ => throw new NotSupportedException("There is no feed."));

    /// <summary>How each kind's source is written.</summary>
    public IEnumerable<string> Usages => feeds.Select(feed => feed.Usage);

    private ISamplePublisher? Publisher => feeds.OfType<ISamplePublisher>().FirstOrDefault();

    /// <summary>Whether a source such as nats:VOTES is well written.</summary>
    public bool Knows(string source)
    {
        var address = FeedAddress.Parse(source);
        return Find(address.Kind)?.IsName(address.Name) == true;
    }

    /// <summary>Why this node could not read a run's feeds or publish its samples; null when it can.</summary>
    public Fault? FindProblem(RunSpec spec)
    {
        if (spec.PublishTo is { } destination)
        {
            var problem = Publisher?.CheckDestination(destination) ?? ProblemOf(Publisher);
            if (problem is not null)
                return problem;
        }

        var used = spec.Streams.Select(source => Find(FeedAddress.Parse(source).Kind));
        return used.Select(ProblemOf).FirstOrDefault(problem => problem is not null);
    }

    /// <summary>The loops that read a run's feeds and publish its samples.</summary>
    public IEnumerable<Func<CancellationToken, Task>> LoopsFor(Claimed run, IActorRef actor, RunServices services)
    {
        var view = run.View;
        if (view.Progress.Status == RunStatus.Running && !view.Feed.Input.Closed)
        {
            foreach (var mark in view.Feed.Marks)
                yield return stop => Read(new FeedIntake(mark, actor, parse), stop);
        }

        if (view.Spec.PublishTo is { } destination && !view.IsAtRest)
            yield return stop => Publish(destination, new SampleOutbox(run, actor, services), stop);
    }

    private static Fault? ProblemOf(IFeed? feed) => feed is null ? UnknownKind : feed.NotSetUp;

    private IFeed? Find(string kind) => feeds.FirstOrDefault(feed => feed.Kind == kind);

    private Task Read(FeedIntake intake, CancellationToken stop)
    {
        var address = FeedAddress.Parse(intake.Mark.Source);
        var feed = Find(address.Kind);
        if (ProblemOf(feed) is { } problem)
            return intake.Report(problem.ToString(), stop);
        return feed!.Read(address.Name, intake, stop);
    }

    private Task Publish(string destination, SampleOutbox outbox, CancellationToken stop)
    {
        if (ProblemOf(Publisher) is not { } problem)
            return Publisher!.Publish(destination, outbox, stop);
        outbox.Report(problem.ToString());
        return Task.CompletedTask;
    }
}
