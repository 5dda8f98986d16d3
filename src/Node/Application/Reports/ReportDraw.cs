using Akka.Actor;
using DistributedSampler.Actors;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>The run behind a report. Both ways to make it give the same samples.</summary>
/// <param name="Run">As it ended.</param>
/// <param name="Tally">Samples of each item; items past its end have none.</param>
/// <param name="First">The samples that the report keeps.</param>
internal sealed record ReportDraw(RunView Run, long[] Tally, IReadOnlyList<SampleBatch> First)
{
    private const int SamplesKept = 10_000;

    /// <summary>It starts no actors, which would take longer than most draws do.</summary>
    public static ReportDraw OnThisThread(SampleInput input)
    {
        var run = new SequentialRun(input.Spec.FirstState(input.Size), input.Source!);
        var first = new List<SampleBatch>();
        foreach (var item in run.Samples())
        {
            if (first.Count < SamplesKept)
                first.Add(new SampleBatch(first.Count + 1, run.State.Epoch!.Number, [item]));
        }

        var view = new RunView(input.Spec, new FeedState(run.State.Input, []), RunProgress.Of(run.State), new Outbox());
        return new ReportDraw(view, run.State.Tally, first);
    }

    /// <summary>With several workers, or in a store from which it can be resumed.</summary>
    public static async Task<ReportDraw> WithActors(
        SampleInput input,
        LocalOptions local,
        SavedRun? saved,
        bool keepOrder,
        Action<Fault> notify
    )
    {
        using var memory = new MemoryStore();
        if (saved is null)
            memory.Create(input.Spec, input.Size, input.Names);
        else
            saved.CreateOrCheck(input, keepOrder, notify);

        var store = saved?.Store ?? (IRunStore)memory;
        Logs.Start(LogFormat.Text, local.Verbose);
        await using var system = LocalSystem.Start(store, local.Workers, local.Verbose);
        var run = new LocalRun(system, input, new NoDisplay());
        var ended = await run.CopyTo(new SampleWriter(TextWriter.Null, OutputFormat.Text), CancellationToken.None);
        var learned = await run.Actor.Ask<Learned>(new GetLearned());
        var first = store.ReadSamples(input.Spec.Id, after: 0, SamplesKept);
        return new ReportDraw(ended with { Spec = input.Spec }, learned.Tally, first);
    }

    private sealed class NoDisplay : IRunDisplay
    {
        public void Show(RunView run) { }

        public void MakeRoom() { }

        public void Clear() { }
    }
}
