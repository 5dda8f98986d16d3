using System.CommandLine;
using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Formats;
using DistributedSampler.Node.Feeds;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>Feeds a run from pipes as their rows arrive. A reader waits while the workers are behind, which slows the pipe's writer.</summary>
internal static class StreamFeeds
{
    /// <summary>Reads until all pipes have ended or one has a fault, which it returns. The rows before a fault reach the run.</summary>
    public static async Task<Exception?> Feed(
        IActorRef run,
        ParseResult parsed,
        InputOptions input,
        CancellationToken cancel
    )
    {
        var (options, items) = (input.ReadOptions(parsed), input.Selection(parsed).Items);

        // A read of a pipe cannot be cancelled, so each has a background thread that the process need not wait for.
        var readers = input
            .Paths(parsed)
            .Select(path =>
                Task.Factory.StartNew(
                    () => Read(run, path, options, items, cancel),
                    cancel,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            );
        await foreach (var reader in Task.WhenEach(readers.ToList()))
        {
            if (reader.Exception?.InnerException is { } fault and not OperationCanceledException)
                return fault;
        }

        return null;
    }

    private static void Read(
        IActorRef run,
        string path,
        ReadOptions options,
        IReadOnlyList<string>? items,
        CancellationToken cancel
    )
    {
        void Send(FeedBatch batch)
        {
            if (FeedClient.Push(run, new Push(batch), cancel).GetAwaiter().GetResult() is { } refusal)
                throw refusal.Kind == RefusalKind.Invalid
                    ? new InvalidInputException(refusal.Detail)
                    : new OperationCanceledException();
        }

        var names = new ItemNames(items ?? []);
        var batches = new FeedBatchBuilder(
            names,
            "add --shuffle to read the input to its end and shuffle it as a file is",
            Send
        );
        batches.ReadAll(
            path,
            options,
            items is null ? batches : new ItemFilter([.. Enumerable.Range(0, names.Count)], batches),
            cancel
        );
    }
}
