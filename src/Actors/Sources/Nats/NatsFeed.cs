using System.Text.RegularExpressions;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>A node's one NATS server. No request can name another.</summary>
/// <param name="Url">Its address, which may hold a password.</param>
/// <param name="CredentialsFile">A NATS credentials file, if the server asks for one.</param>
internal sealed record NatsServer(string Url, string? CredentialsFile);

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
