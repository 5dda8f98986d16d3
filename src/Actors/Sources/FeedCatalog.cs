using Akka.Actor;
using Akka.Event;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Actors.Sources;

/// <summary>The kinds of feed that a node knows, whether or not it is set up to read them.</summary>
/// <param name="feeds">One of each kind.</param>
/// <param name="parse">Reads their messages.</param>
internal sealed class FeedCatalog(IReadOnlyList<IFeed> feeds, MessageParser parse)
{
    private static readonly TimeSpan InspectTime = TimeSpan.FromSeconds(3);

    private static readonly Fault UnknownKind = new(
        "The node that supervises this run does not know this kind of feed.",
        "Upgrade every node."
    );

    /// <summary>For a process that reads only what is pushed to it.</summary>
    public static FeedCatalog None { get; } = new([], (_, _) => throw new NotSupportedException("There is no feed."));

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

    /// <summary>Why a run could not rely on one of its feeds, as far as they can be reached now.</summary>
    public async Task<Fault?> FindUnsuitable(RunSpec spec)
    {
        var feeds = await Task.WhenAll(spec.Streams.Select(Inspect));
        return feeds.Select(feed => feed.Unsuitable).FirstOrDefault(fault => fault is not null);
    }

    /// <summary>The request that closes a run once it has read what its feeds hold now.</summary>
    public async Task<CloseInput> CloseOf(RunSpec spec)
    {
        var ends = spec.Streams.Select(async source => new FeedEnd(source, (await Inspect(source)).End));
        return new CloseInput { Ends = await Task.WhenAll(ends) };
    }

    /// <summary>The loops that read a run's feeds and publish its samples.</summary>
    public IEnumerable<Func<ILoggingAdapter, CancellationToken, Task>> LoopsFor(
        Claimed run,
        IActorRef actor,
        RunServices services
    )
    {
        var view = run.View;
        if (view.Progress.Status == RunStatus.Running && !view.Feed.Input.Closed)
        {
            foreach (var mark in view.Feed.Marks.Where(mark => !mark.IsDrained))
                yield return (log, stop) => Read(IntakeOf(mark, log), stop);
        }

        if (view.Spec.PublishTo is { } destination && !view.IsAtRest)
            yield return (log, stop) => Publish(destination, new SampleOutbox(run, actor, services, log), stop);

        FeedIntake IntakeOf(FeedMark mark, ILoggingAdapter log)
        {
            var id = view.Spec.Id;
            long? FindEnd() => services.Board.Find(id)?.Feed.Marks.Find(now => now.Source == mark.Source)?.End;
            return new FeedIntake(mark, actor, parse, new FeedLog(log, id, mark), FindEnd);
        }
    }

    private static Fault? ProblemOf(IFeed? feed) => feed is null ? UnknownKind : feed.NotSetUp;

    private IFeed? Find(string kind) => feeds.FirstOrDefault(feed => feed.Kind == kind);

    private async Task<FeedInspection> Inspect(string source)
    {
        var address = FeedAddress.Parse(source);
        if (Find(address.Kind) is not { NotSetUp: null } feed)
            return FeedInspection.Unknown;

        using var patience = new CancellationTokenSource(InspectTime);
        try
        {
            return await feed.Inspect(address.Name, patience.Token);
        }
        catch (Exception) when (patience.IsCancellationRequested)
        {
            return FeedInspection.Unknown;
        }
    }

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
