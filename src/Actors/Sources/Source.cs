using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Sources;

/// <summary>The input that is durable so far.</summary>
internal sealed record InputArrived(FeedState Feed, ImmutableList<string> Names);

/// <summary>Stores a run's input. Its calls block, and come one at a time.</summary>
internal interface IInputWriter
{
    FeedState Feed { get; }

    ImmutableList<string> Names { get; }

    /// <summary>For a request that was in hand when the source stopped.</summary>
    Refusal Interrupted { get; }

    /// <summary>Stores a group of requests in one transaction, and returns a reply for each.</summary>
    object[] Write(IReadOnlyList<IRunRequest> requests, RunProgress progress);
}

/// <summary>
/// Takes a run's input. Whatever arrives during one write to the store goes into the next, and is acknowledged after
/// it.
/// </summary>
internal sealed class Source : ReceiveActor
{
    private const int LargestGroup = 512;

    private readonly IInputWriter _writer;
    private readonly Queue<Incoming> _waiting = [];
    private readonly List<Incoming> _writing = [];
    private RunProgress _progress;
    private long _waitingRows;
    private bool _draining;

    public Source(IInputWriter writer, RunProgress progress)
    {
        _writer = writer;
        _progress = progress;
        Receive<RunProgress>(latest => _progress = latest);
        Receive<Push>(_ => _waitingRows >= FeedWriter.Backlog, _ => Sender.Tell(Refusals.Behind));
        Receive<IRunRequest>(request =>
        {
            _waiting.Enqueue(new Incoming(request, Sender));
            _waitingRows += RowsOf(request);
            WriteNext();
        });
        Receive<Written>(written => Acknowledge(written.Replies));
        Receive<Drain>(_ =>
        {
            _draining = true;
            WriteNext();
        });
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    protected override void PostStop()
    {
        foreach (var incoming in _writing.Concat(_waiting))
            incoming.Requester.Tell(_writer.Interrupted);
    }

    private static int RowsOf(IRunRequest request) => (request as Push)?.Batch.Rows.Count ?? 0;

    private void WriteNext()
    {
        if (_writing.Count > 0)
            return;
        if (_waiting.Count == 0)
        {
            if (_draining)
                Context.Stop(Self);
            return;
        }

        while (_writing.Count < LargestGroup && _waiting.TryDequeue(out var next))
            _writing.Add(next);
        var requests = _writing.ConvertAll(incoming => incoming.Request);
        var progress = _progress;
        _waitingRows -= requests.Sum(RowsOf);
        Context.Offload(() => new Written(_writer.Write(requests, progress))).PipeTo(Self);
    }

    private void Acknowledge(object[] replies)
    {
        // The run hears first, so that whoever holds a receipt finds it counted.
        Context.Parent.Tell(new InputArrived(_writer.Feed, _writer.Names));
        foreach (var (incoming, reply) in _writing.Zip(replies))
        {
            if (reply is ItemsChosen)
                Context.Parent.Tell(reply, incoming.Requester);
            else
                incoming.Requester.Tell(reply);
        }

        _writing.Clear();
        WriteNext();
    }

    /// <summary>Finish the requests in hand, then stop.</summary>
    internal sealed record Drain;

    private sealed record Incoming(IRunRequest Request, IActorRef Requester);

    private sealed record Written(object[] Replies);
}
