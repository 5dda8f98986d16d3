using System.Diagnostics.Metrics;
using DistributedSampler.Actors;
using DistributedSampler.Contracts;

namespace DistributedSampler.Node.Hosting;

/// <summary>A node's instruments. A run is reported by its supervisor's node, so a sum counts it once.</summary>
internal sealed class NodeMetrics : IDisposable
{
    public const string MeterName = "DistributedSampler";

    private readonly Meter _meter = new(MeterName);
    private readonly RunBoard _board;

    public NodeMetrics(RunBoard board)
    {
        _board = board;
        _meter.CreateObservableCounter(
            "dsampler.comparisons",
            () => PerRun(run => run.Accounts.Read),
            description: "Comparisons read, skipped ones included."
        );
        _meter.CreateObservableCounter(
            "dsampler.comparisons.learning",
            () => PerRun(run => run.Accounts.Learning),
            description: "Comparisons used only to learn."
        );
        _meter.CreateObservableCounter(
            "dsampler.comparisons.sampling",
            () => PerRun(run => run.Accounts.Sampling),
            description: "Comparisons fed to attempts."
        );
        _meter.CreateObservableCounter(
            "dsampler.samples",
            () => PerRun(run => run.Progress.SampleCount),
            description: "Samples released."
        );
        _meter.CreateObservableGauge(
            "dsampler.cost_per_sample",
            () => PerRun(run => run.CostPerSample ?? double.NaN),
            description: "Comparisons used for each sample so far."
        );
        _meter.CreateObservableGauge(
            "dsampler.backlog",
            () => PerRun(run => run.Backlog),
            description: "Comparisons that wait for the workers."
        );
        _meter.CreateObservableGauge(
            "dsampler.paused",
            () => PerRun(run => run.Paused is null ? 0 : 1),
            description: "1 while a run cannot write to the store."
        );
        _meter.CreateObservableCounter(
            "dsampler.messages.malformed",
            () => PerRun(run => run.Feed.Marks.Sum(mark => mark.Malformed)),
            description: "Messages of a feed that could not be read."
        );
        _meter.CreateObservableCounter(
            "dsampler.messages.lost",
            () => PerRun(run => run.Feed.Marks.Sum(mark => mark.Lost)),
            description: "Messages that a feed dropped before they were read."
        );
        _meter.CreateObservableGauge(
            "dsampler.questions.out",
            () => PerAskingRun(asking => asking.QuestionsOut),
            description: "Questions that a run has put and still awaits."
        );
        _meter.CreateObservableCounter(
            "dsampler.questions.put_again",
            () => PerAskingRun(asking => asking.PutAgain),
            description: "Questions put again, having timed out or been skipped."
        );
        _meter.CreateObservableCounter(
            "dsampler.answers.late",
            () => board.LateAnswers,
            description: "Answers that came too late for a draw, and count for the leaderboard alone."
        );
        _meter.CreateObservableCounter(
            "dsampler.blocks",
            () => board.BlocksDone,
            description: "Blocks that this node's workers have done."
        );
        _meter.CreateObservableCounter(
            "dsampler.tasks.redone",
            () => board.TasksRedone,
            description: "Tasks lent again after a worker failed or fell silent."
        );
        _meter.CreateObservableCounter(
            "dsampler.results.stale",
            () => board.StaleResults,
            description: "Results ignored because their task had been taken back."
        );
        _meter.CreateObservableGauge(
            "dsampler.memory",
            () => Environment.WorkingSet,
            "By",
            "The process's resident memory."
        );
    }

    public void Dispose() => _meter.Dispose();

    private IEnumerable<Measurement<long>> PerAskingRun(Func<AskingProgress, long> value)
    {
        foreach (var run in _board.Views)
        {
            if (run.Progress.Asking is { } asking)
                yield return new Measurement<long>(
                    value(asking),
                    new KeyValuePair<string, object?>("run", run.Spec.Id)
                );
        }
    }

    private IEnumerable<Measurement<T>> PerRun<T>(Func<RunView, T> value)
        where T : struct =>
        _board.Views.Select(run => new Measurement<T>(
            value(run),
            new KeyValuePair<string, object?>("run", run.Spec.Id)
        ));
}
