using System.Collections.Concurrent;
using Akka.Actor;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Feeds;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>
/// Feeds a run from pipes as their rows arrive. A reader waits while the workers are behind, which slows the pipe's
/// writer. Once the run has ended it goes on reading, to learn what the run did not see.
/// </summary>
internal sealed class StreamFeeds
{
    /// <summary>How long the rest of the pipes is waited for. A file that is piped in has ended by then.</summary>
    private static readonly TimeSpan LookAheadTime = TimeSpan.FromSeconds(1);

    private readonly IActorRef _run;
    private readonly InputRequest _input;
    private readonly CancellationToken _cancel;
    private readonly ConcurrentDictionary<string, bool> _items = new();
    private long _comparisons;
    private volatile bool _runHasEnded;

    public StreamFeeds(IActorRef run, InputRequest input, CancellationToken cancel)
    {
        _run = run;
        _input = input;
        _cancel = cancel;
        Fault = Feed();
    }

    /// <summary>Ends with the pipes, or with the first fault in one. The rows before a fault reach the run.</summary>
    public Task<Exception?> Fault { get; }

    /// <summary>
    /// Adds what lay in the pipes behind the run's end, where that could change the guarantee. Otherwise a caveat would
    /// depend on how far the reader happened to be.
    /// </summary>
    public async Task<RunFacts> WithRestOfInput(RunFacts facts)
    {
        var atWorst = facts with { Input = facts.Input with { Closed = true } };
        var couldHaveFallenShort = GuaranteeRules
            .Decide(atWorst)
            .Caveats.Any(caveat => caveat.Code == CaveatCode.CutOff);
        if (facts.DiscoversItems || couldHaveFallenShort)
            await ((Task)Fault)
                .WaitAsync(LookAheadTime, _cancel)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var available = Math.Max(facts.Input.Available, Interlocked.Read(ref _comparisons));
        return facts with
        {
            Input = facts.Input with { Available = available, Closed = Fault.IsCompleted },
            ItemsMeant = Math.Max(facts.ItemsMeant, _items.Count),
        };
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

    private async Task<Exception?> Feed()
    {
        // A read of a pipe cannot be cancelled, so each has a background thread that the process need not wait for.
        Task StartReader(string path) =>
            Task.Factory.StartNew(() => Read(path), _cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        var fault = await FirstFault([.. _input.Paths.Select(StartReader)]);
        if (!_cancel.IsCancellationRequested)
            _run.Tell(new CloseInput(), ActorRefs.NoSender);
        return fault;
    }

    private void Read(string path)
    {
        Phrase remedy = $"add {RunSetting.Shuffle} to read the input to its end and shuffle it as a file is";
        var gate = new OrderGate(Send, SortedInput.InStream(InputFiles.NameOf(path), remedy));
        var items = _input.Selection.Items;
        var names = new ItemNames(items ?? []);
        var batches = new FeedBatchBuilder(names, remedy, gate.Add);
        IComparisonSink sink = items is null ? batches : new ItemFilter([.. Enumerable.Range(0, names.Count)], batches);
        try
        {
            batches.ReadAll(path, SortedInput.Refusing(_input.Reading, remedy), sink, _cancel);
        }
        finally
        {
            gate.Release();
        }
    }

    private void Send(FeedBatch batch)
    {
        Interlocked.Add(ref _comparisons, batch.Rows.Count);
        foreach (var name in batch.Names)
            _items.TryAdd(name, true);
        if (_runHasEnded)
            return;

        var refusal = FeedClient.Push(_run, new Push(batch), _cancel).GetAwaiter().GetResult();
        if (refusal?.Kind == RefusalKind.Invalid)
            throw new InvalidInputException(refusal.Detail);
        _runHasEnded |= refusal is not null;
    }
}
