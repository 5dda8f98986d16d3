using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Sources;

/// <summary>The input that is durable so far.</summary>
internal sealed record InputArrived(FeedState Feed, ImmutableList<string> Names);

/// <summary>Takes a run's input. Whatever arrives during one write to the store goes into the next, and is acknowledged after it.</summary>
internal sealed class Source : ReceiveActor
{
    private const int LargestGroup = 512;

    private readonly FeedWriter _writer;
    private readonly Queue<(IRunRequest Request, IActorRef Asker)> _waiting = [];
    private (IRunRequest Request, IActorRef Asker)[] _writing = [];
    private RunProgress _progress;
    private long _waitingRows;
    private bool _draining;

    public Source(FeedWriter writer, RunProgress progress)
    {
        (_writer, _progress) = (writer, progress);
        Receive<RunProgress>(latest => _progress = latest);
        Receive<Push>(_ => _waitingRows >= FeedWriter.Backlog, _ => Sender.Tell(Behind));
        Receive<IRunRequest>(request =>
        {
            _waiting.Enqueue((request, Sender));
            _waitingRows += RowsOf(request);
            WriteNext();
        });
        Receive<Written>(written => Answer(written.Answers));
        Receive<Drain>(_ =>
        {
            _draining = true;
            WriteNext();
        });
        Receive<Status.Failure>(failure => failure.Rethrow());
    }

    public static Refusal Behind { get; } =
        new(
            RefusalKind.Backlog,
            $"{FeedWriter.Backlog:N0} comparisons are waiting for the workers, which is the limit. Nothing was added; send the batch again shortly."
        );

    protected override void PostStop()
    {
        var refusal = new Refusal(
            RefusalKind.Unavailable,
            "The run is pausing or moving, and this request may or may not have been stored. Send it again with the same Idempotency-Key."
        );
        foreach (var (_, asker) in _writing.Concat(_waiting))
            asker.Tell(refusal);
    }

    private static int RowsOf(IRunRequest request) => (request as Push)?.Batch.Rows.Count ?? 0;

    private void WriteNext()
    {
        if (_writing.Length > 0)
            return;
        if (_waiting.Count == 0)
        {
            if (_draining)
                Context.Stop(Self);
            return;
        }

        _writing = [.. Enumerable.Range(0, Math.Min(LargestGroup, _waiting.Count)).Select(_ => _waiting.Dequeue())];
        var (requests, progress) = (_writing.Select(entry => entry.Request).ToList(), _progress);
        _waitingRows -= requests.Sum(RowsOf);
        Task.Run(() => new Written(_writer.Write(requests, progress))).PipeTo(Self);
    }

    private void Answer(object[] answers)
    {
        // The run hears first, so that whoever holds a receipt finds it counted.
        Context.Parent.Tell(new InputArrived(_writer.Feed, _writer.Names));
        foreach (var ((_, asker), answer) in _writing.Zip(answers))
        {
            if (answer is ItemsChosen)
                Context.Parent.Tell(answer, asker);
            else
                asker.Tell(answer);
        }

        _writing = [];
        WriteNext();
    }

    /// <summary>Finish the requests in hand, then stop.</summary>
    internal sealed record Drain;

    private sealed record Written(object[] Answers);
}
