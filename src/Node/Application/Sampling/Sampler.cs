using Akka.Actor;
using DistributedSampler.Actors;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>How a run in this process ended.</summary>
/// <param name="Run">Its last state.</param>
/// <param name="Guarantee">What its samples carry.</param>
/// <param name="Advice">Why the samples were few, if they were.</param>
/// <param name="InputFault">What ended a stream early. The samples before it stand.</param>
internal sealed record SampleOutcome(
    RunView Run,
    Guarantee Guarantee,
    IEnumerable<Fault> Advice,
    Exception? InputFault = null
);

/// <summary>Draws samples in this process, and writes them as they are released.</summary>
internal sealed class Sampler(SampleRequest request, SampleWriter writer, IRunDisplay display)
{
    public async Task<SampleOutcome> Run(CancellationToken cancel)
    {
        var kind = SampleInput.KindOf(request.Input.Paths, request.Local.Shuffle);
        using var saved = OpenSavedRun(kind);
        using var memory = new MemoryStore();
        var settings = (request.Run with { Seed = request.Run.Seed ?? saved?.Seed }).Resolve(kind, request.KeepOrder);

        // The actors start while the input is read. The process ends with the command, so nothing waits for their stop.
        var starting = Task.Run(() => StartActors(saved?.Store ?? (IRunStore)memory), CancellationToken.None);
        var input =
            kind == InputKind.Table
                ? ReadFiles(settings, saved, cancel)
                : SampleInput.OfEndless(kind, request.Input, settings);
        if (input.Source is Simulator simulator)
            EndlessRun.Check(simulator, input.Spec);
        if (saved is null)
            memory.Create(input.Spec, input.Size, input.Names);
        else
            saved.CreateOrCheck(input, request.KeepOrder, request.Input.Notify);
        if (request.Run.Seed is null)
            TellSeed(settings.Seed);

        writer.Begin(input.Spec.Settings.Method, input.Spec.Seed);
        var outcome = await (
            kind switch
            {
                InputKind.Table => DrawFromTable(input, starting, cancel),
                InputKind.Feed => DrawFromStreams(input, starting, cancel),
                _ => DrawFromSimulation(input, starting, cancel),
            }
        );
        var progress = outcome.Run.Progress;
        writer.End(progress.Status, progress.Attempts, outcome.Run.Accounts, outcome.Guarantee);
        return outcome;
    }

    private SavedRun? OpenSavedRun(InputKind kind)
    {
        if (request.Local.State is not { } location)
            return null;
        if (kind != InputKind.Feed)
            return new SavedRun(location);
        throw Fault
            .Usage(
                $"{RunSetting.State} needs input that can be read again, which a pipe cannot.",
                $"Add {RunSetting.Shuffle}, or push the feed to 'dsampler serve'."
            )
            .ToException();
    }

    private LocalSystem StartActors(IRunStore store)
    {
        Logs.Start(LogFormat.Text, request.Local.Verbose);
        return LocalSystem.Start(store, request.Local.Workers, request.Local.Verbose);
    }

    private void TellSeed(long seed) =>
        request.Input.Notify(
            new Fault($"Seed {seed}.", $"Give {RunSetting.Seed.To($"{seed}")} to draw these samples again.")
        );

    private SampleInput ReadFiles(RunSettings settings, SavedRun? saved, CancellationToken cancel)
    {
        // A run of stored format 1 goes on with the coins and the default method that it began with.
        if (saved is { IsOfFormat1: true })
            return SampleInput.OfTable(request.Input.LoadDataset(cancel), settings, request.KeepOrder);
        var dataset = SampleInput.ForOrder(request.Input, request.KeepOrder).LoadDataset(cancel);
        return SampleInput.OfFiles(dataset, settings, request.Run.Method, request.KeepOrder);
    }

    private async Task<SampleOutcome> DrawFromTable(
        SampleInput input,
        Task<LocalSystem> starting,
        CancellationToken cancel
    )
    {
        // The first read shuffles the table, which another core can do meanwhile.
        _ = Task.Run(() => input.Source!.Read(0, (int)Math.Min(1, input.Size.Available)), CancellationToken.None);
        var counts = WinCounts.Of(input.Dataset!.Table);
        var examining = Task.Run(() => input.WithFindings(counts, request.KeepOrder), CancellationToken.None);
        var unread = new RunProgress { Status = RunStatus.InputExhausted };
        var ended = new RunView(input.Spec, new FeedState(input.Size, []), unread, new Outbox());
        if (YieldLimits.Of(counts, new double[counts.ItemCount]).CanSample)
            ended = await new LocalRun(await starting, input, display).CopyTo(writer, cancel);

        ended = ended with { Spec = (await examining).Spec };
        return new SampleOutcome(ended, ended.Guarantee, Shortfall.Explain(ended, input.Names, counts));
    }

    private async Task<SampleOutcome> DrawFromSimulation(
        SampleInput input,
        Task<LocalSystem> starting,
        CancellationToken cancel
    )
    {
        var ended = await new LocalRun(await starting, input, display).CopyTo(writer, cancel);
        return new SampleOutcome(ended, ended.Guarantee, Shortfall.Explain(ended, input.Names, WinCounts.Empty));
    }

    private async Task<SampleOutcome> DrawFromStreams(
        SampleInput input,
        Task<LocalSystem> starting,
        CancellationToken cancel
    )
    {
        var run = new LocalRun(await starting, input, display);
        var streams = new StreamFeeds(run.Actor, request.Input, cancel);
        var ended = await run.CopyTo(writer, cancel);
        if (ended.Progress.Status == RunStatus.Cancelled)
            return new SampleOutcome(ended, ended.Guarantee, []);

        var guarantee = GuaranteeRules.Decide(await streams.WithRestOfInput(ended.Facts));
        if (ended.Progress.Status == RunStatus.InputExhausted && await streams.Fault is { } fault)
            return new SampleOutcome(ended, guarantee, [], fault);
        var learned = await run.Actor.Ask<Learned>(new GetLearned(), CancellationToken.None);
        return new SampleOutcome(ended, guarantee, Shortfall.Explain(ended, learned.Names, learned.Counts));
    }
}
