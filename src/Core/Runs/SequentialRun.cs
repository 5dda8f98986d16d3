using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;

namespace DistributedSampler.Core.Runs;

/// <summary>Drives a run on the calling thread. It gives the samples that the actors give.</summary>
internal sealed class SequentialRun(RunState start, IComparisonSource source)
{
    public RunState State { get; private set; } = start;

    public static SequentialRun OfTable(
        ComparisonTable table,
        RunSettings settings,
        bool keepOrder = false,
        long skipped = 0
    )
    {
        var (source, count) = TableSource.Open(table, settings.Method, settings.Seed, keepOrder);
        var input = new RunInput(count, skipped, table.ItemCount, Closed: true);
        var start = new RunState(settings, InputKind.Table, input, ItemChoice.All(table.ItemCount));
        return new SequentialRun(start, source);
    }

    public static SequentialRun OfEndless(IComparisonSource source, int itemCount, RunSettings settings)
    {
        var start = new RunState(settings, InputKind.Simulator, RunInput.Endless(itemCount), ItemChoice.All(itemCount));
        return new SequentialRun(start, source);
    }

    /// <summary>Records something from outside, such as more input.</summary>
    public void Apply(RunEvent runEvent) => State = State.Apply(runEvent).State;

    /// <summary>Runs until the run ends or waits for input, giving the ids of the samples as they are released.</summary>
    public IEnumerable<int> Samples(CancellationToken cancel = default)
    {
        while (NextEvent(cancel) is { } runEvent)
        {
            (State, var released) = State.Apply(runEvent);
            foreach (var item in released?.Items ?? [])
                yield return item;
        }
    }

    private RunEvent? NextEvent(CancellationToken cancel)
    {
        if (cancel.IsCancellationRequested && State.Status == RunStatus.Running)
            return new RunEnded(RunStatus.Cancelled);
        if (RunDecisions.Next(State) is { } decided)
            return decided;
        if (RunDecisions.NeedsPlan(State))
            return new EpochPlanned(EpochPlanner.Plan(State));
        if (State.Pending.IsEmpty)
            return null;

        var oldest = State.TaskFor(State.Pending[0]);
        return new BlockCommitted(BlockRunner.Run(oldest, source));
    }
}
