using Akka.Actor;
using DistributedSampler.Actors;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>How a run in this process ended.</summary>
/// <param name="Run">Its last state.</param>
/// <param name="FewestItems">The fewest items that any epoch with samples was seen to hold.</param>
/// <param name="Advice">Whether to trust the samples, and why they were few.</param>
/// <param name="InputFault">What ended a stream early. The samples before it stand.</param>
internal sealed record SampleOutcome(
    RunView Run,
    int FewestItems,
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
        var input = SampleInput.Of(kind, request.Input, settings, request.KeepOrder, cancel);
        if (input.Source is Simulator simulator)
            EndlessRun.Check(simulator, input.Spec);
        if (saved is null)
            memory.Create(input.Spec, input.Size, input.Names);
        else
            saved.CreateOrCheck(input, request.KeepOrder, request.Input.Notify);
        if (request.Run.Seed is null)
            TellSeed(settings.Seed);

        writer.Begin(settings);
        var outcome = await Draw(input, starting, cancel);
        writer.End(outcome.Run);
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

    private async Task<SampleOutcome> Draw(SampleInput input, Task<LocalSystem> starting, CancellationToken cancel)
    {
        var advice = SampleAdvice.For(input);
        if (advice.IsHopeless)
        {
            var progress = new RunProgress { Status = RunStatus.InputExhausted };
            var unread = new RunView(input.Spec, new FeedState(input.Size, []), progress, new Outbox());
            return new SampleOutcome(unread, 0, advice.Explain(unread));
        }

        var run = new LocalRun(await starting, input, display);
        var feeding = input.Spec.Kind == InputKind.Feed ? StreamFeeds.Feed(run.Actor, request.Input, cancel) : null;
        var ended = await run.CopyTo(writer, cancel);
        if (ended.Progress.Status == RunStatus.Cancelled)
            return new SampleOutcome(ended, run.FewestItems, []);
        if (feeding is null)
            return new SampleOutcome(ended, run.FewestItems, advice.Explain(ended));

        var learned = await run.Actor.Ask<Learned>(new GetLearned(), CancellationToken.None);
        var streamAdvice = new SampleAdvice(learned.Names, learned.Counts);
        var inputFault = ended.Progress.Status == RunStatus.InputExhausted ? await feeding : null;
        return new SampleOutcome(ended, run.FewestItems, streamAdvice.Explain(ended), inputFault);
    }
}
