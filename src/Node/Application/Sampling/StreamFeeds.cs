using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Feeds;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>
/// Feeds a run from pipes as their rows arrive. A reader waits while the workers are behind, which slows the pipe's
/// writer.
/// </summary>
internal static class StreamFeeds
{
    /// <summary>
    /// Reads until all pipes have ended or one has a fault, which it returns, and then closes the run's input. The rows
    /// before a fault reach the run.
    /// </summary>
    public static async Task<Exception?> Feed(IActorRef run, InputRequest input, CancellationToken cancel)
    {
        // A read of a pipe cannot be cancelled, so each has a background thread that the process need not wait for.
        Task StartReader(string path) =>
            Task.Factory.StartNew(
                () => Read(run, path, input, cancel),
                cancel,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );

        var fault = await FirstFault([.. input.Paths.Select(StartReader)]);
        if (!cancel.IsCancellationRequested)
            run.Tell(new CloseInput(), ActorRefs.NoSender);
        return fault;
    }

    private static async Task<Exception?> FirstFault(Task[] readers)
    {
        await foreach (var reader in Task.WhenEach(readers))
        {
            if (reader.Exception?.InnerException is { } fault and not OperationCanceledException)
                return fault;
        }

        return null;
    }

    private static void Read(IActorRef run, string path, InputRequest input, CancellationToken cancel)
    {
        void Send(FeedBatch batch)
        {
            var refusal = FeedClient.Push(run, new Push(batch), cancel).GetAwaiter().GetResult();
            if (refusal?.Kind == RefusalKind.Invalid)
                throw new InvalidInputException(refusal.Detail);
            if (refusal is not null)
                throw new OperationCanceledException();
        }

        var items = input.Selection.Items;
        var names = new ItemNames(items ?? []);
        Phrase remedy = $"add {RunSetting.Shuffle} to read the input to its end and shuffle it as a file is";
        var batches = new FeedBatchBuilder(names, remedy, Send);
        IComparisonSink sink = items is null ? batches : new ItemFilter([.. Enumerable.Range(0, names.Count)], batches);
        batches.ReadAll(path, input.Reading, sink, cancel);
    }
}
