using System.Globalization;
using System.Text;
using DistributedSampler.Actors;
using DistributedSampler.Contracts;

namespace DistributedSampler.Node.Hosting;

/// <summary>
/// A node's metrics as Prometheus reads them. A run is reported by its supervisor's node, so a sum counts it once.
/// The page is made anew each time: a library that collects series keeps those of runs long gone, up to a limit past
/// which it drops the new ones.
/// </summary>
internal static class NodeMetrics
{
    public const string MediaType = "text/plain; version=0.0.4; charset=utf-8";

    /// <summary>Every series has had this label since the first release, and would be another without it.</summary>
    private const string Scope = "otel_scope_name=\"DistributedSampler\"";

    private static readonly Metric<RunView>[] OfRuns =
    [
        new("comparisons_total", "Comparisons read, skipped ones included.", run => run.Accounts.Read),
        new("comparisons_learning_total", "Comparisons used only to learn.", run => run.Accounts.Learning),
        new("comparisons_sampling_total", "Comparisons fed to attempts.", run => run.Accounts.Sampling),
        new("samples_total", "Samples released.", run => run.Progress.SampleCount),
        new("cost_per_sample", "Comparisons used for each sample so far.", run => run.CostPerSample ?? double.NaN),
        new("backlog", "Comparisons that wait for the workers.", run => run.Backlog),
        new("paused", "1 while a run cannot write to the store.", run => run.Paused is null ? 0 : 1),
        OfFeeds("messages_malformed_total", "Messages of a feed that could not be read.", mark => mark.Malformed),
        OfFeeds("messages_doubtful_total", "Messages that were read with a warning.", mark => mark.Doubtful),
        OfFeeds("messages_lost_total", "Messages that a feed dropped before they were read.", mark => mark.Lost),
        OfFeeds("feed_rewinds_total", "Times that a feed was rolled back or made anew.", mark => mark.Rewinds),
        new("feed_problems", "Feeds that a running run cannot read for now.", run => FeedProblems(run)),
        OfOutbox("publish_problems", "1 while samples cannot be published.", run => run.Outbox.Problem is null ? 0 : 1),
        OfOutbox("samples_unpublished", "Samples that wait to be published.", run =>
            run.Progress.SampleCount - run.Outbox.Published
        ),
        new("questions_out", "Questions that a run has put and still awaits.", run =>
            run.Progress.Asking?.QuestionsOut
        ),
        new("questions_put_again_total", "Questions put again, having timed out or been skipped.", run =>
            run.Progress.Asking?.PutAgain
        ),
    ];

    private static readonly Metric<RunBoard>[] OfNode =
    [
        new("answers_late_total", "Answers that came too late for a draw.", board => board.LateAnswers),
        new("blocks_total", "Blocks that this node's workers have done.", board => board.BlocksDone),
        new("tasks_redone_total", "Tasks lent again after a worker failed or fell silent.", board => board.TasksRedone),
        new("results_stale_total", "Results ignored because their task was taken back.", board => board.StaleResults),
        new("memory_bytes", "The process's resident memory.", _ => Environment.WorkingSet),
    ];

    public static string PageOf(RunBoard board)
    {
        var page = new StringBuilder();

        // A run's id is hexadecimal, and needs no escaping.
        var runs = board.Views.Select(run => ($"{Scope},run=\"{run.Spec.Id}\"", run)).ToList();
        foreach (var metric in OfRuns)
            metric.Write(runs, page);
        foreach (var metric in OfNode)
            metric.Write([(Scope, board)], page);
        return page.ToString();
    }

    private static int FeedProblems(RunView run) =>
        run.Progress.Status == Core.RunStatus.Running ? run.Feed.Marks.Count(mark => mark.Problem is not null) : 0;

    private static Metric<RunView> OfFeeds(string name, string help, Func<FeedMark, long> value) =>
        new(name, help, run => run.Feed.Marks.Sum(value));

    private static Metric<RunView> OfOutbox(string name, string help, Func<RunView, long> value) =>
        new(name, help, run => run.Spec.PublishTo is null ? null : value(run));

    /// <param name="Name">A counter's ends in _total.</param>
    /// <param name="Help">One line.</param>
    /// <param name="Value">Null where the metric does not apply.</param>
    private sealed record Metric<T>(string Name, string Help, Func<T, double?> Value)
    {
        public void Write(IEnumerable<(string Labels, T Subject)> series, StringBuilder page)
        {
            var culture = CultureInfo.InvariantCulture;
            var type = Name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
            page.Append(culture, $"# TYPE dsampler_{Name} {type}\n# HELP dsampler_{Name} {Help}\n");
            foreach (var (labels, subject) in series)
            {
                if (Value(subject) is { } value)
                    page.Append(culture, $"dsampler_{Name}{{{labels}}} {value}\n");
            }
        }
    }
}
