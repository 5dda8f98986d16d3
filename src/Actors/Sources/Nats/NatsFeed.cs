using System.Text.RegularExpressions;
using DistributedSampler.Core.Faults;
using NATS.Client.JetStream;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>JetStream streams as feeds, and subjects as destinations for samples.</summary>
/// <param name="server">Null on a node that was given none.</param>
internal sealed partial class NatsFeed(NatsServer? server) : ISamplePublisher
{
    private static readonly Setting Destination = new("publish");

    private static readonly Fault NoServer = new(
        "This node has no NATS server.",
        "Give every node the server's URL when it starts."
    );

    public string Kind => "nats";

    public string Usage => "nats:STREAM";

    public Fault? NotSetUp => server is null ? NoServer : null;

    public bool IsName(string name) => StreamName().IsMatch(name);

    public Fault? CheckDestination(string destination)
    {
        if (Subject().IsMatch(destination))
            return null;
        return new Fault(
            $"{Destination} is {SafeText.Quote(destination)}, and must be a NATS subject of letters, digits, "
                + $"- and _, with dots between its parts."
        );
    }

    public async Task<FeedInspection> Inspect(string name, CancellationToken stop)
    {
        var found = FeedInspection.Unknown;
        async Task Look(INatsJSContext jetStream, CancellationToken connected)
        {
            var stream = await NatsStreams.Find(jetStream, name, connected);
            found = stream is null
                ? new FeedInspection(End: 0)
                : new FeedInspection((long)stream.Info.State.LastSeq, NatsStreams.FindProblem(stream.Info));
        }

        await NatsLink.Try(server!, Look, stop);
        return found;
    }

    public Task Read(string name, FeedIntake intake, CancellationToken stop)
    {
        var reader = new NatsReader(name, intake, stop);
        return NatsLink.Keep(server!, reader.Read, problem => intake.Report(problem, stop), stop);
    }

    public Task Publish(string destination, SampleOutbox outbox, CancellationToken stop)
    {
        var publisher = new NatsPublisher(destination, outbox);
        return NatsLink.Keep(server!, publisher.Publish, problem => Task.Run(() => outbox.Report(problem), stop), stop);
    }

    [GeneratedRegex(@"^[A-Za-z0-9_-]{1,255}\z")]
    private static partial Regex StreamName();

    [GeneratedRegex(@"^(?=.{1,255}\z)[A-Za-z0-9][A-Za-z0-9_-]*(\.[A-Za-z0-9_-]+)*\z")]
    private static partial Regex Subject();
}
