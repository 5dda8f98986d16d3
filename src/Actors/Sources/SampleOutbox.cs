using System.Collections.Immutable;
using Akka.Actor;
using Akka.Event;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Sources;

internal sealed record OutgoingSample(string Run, long Number, string Item, int Epoch);

/// <summary>
/// A run's released samples that have not been published yet. Progress is stored a page at a time, so a crash repeats
/// the last few.
/// </summary>
internal sealed class SampleOutbox(Claimed run, IActorRef actor, RunServices services, ILoggingAdapter log)
{
    private const int PageSize = 500;

    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(50);

    private readonly string _runId = run.View.Spec.Id;
    private Outbox _stored = run.View.Outbox;
    private ImmutableList<string> _names = run.Names;

    /// <summary>Waits for the next samples. Empty once the run has ended and all are published.</summary>
    public async Task<IReadOnlyList<OutgoingSample>> NextPage(CancellationToken stop)
    {
        while (services.Board.Find(_runId) is { IsAtRest: false } view)
        {
            if (view.Progress.SampleCount > _stored.Published)
                return ReadPage();
            await Task.Delay(PollTime, stop);
        }

        return [];
    }

    /// <summary>The same each time that the sample is sent, and unlike that of any other run's sample.</summary>
    public string IdOf(OutgoingSample sample)
    {
        var id = $"{_runId}-{sample.Number}";
        return run.View.Spec.HasReusableId ? $"{id}-{run.View.Spec.Created.UtcTicks:x}" : id;
    }

    public void MarkPublished(long upTo) => Save(new Outbox(upTo));

    /// <summary>Shows in the run's status why nothing can be published for now.</summary>
    public void Report(string problem) => Save(_stored with { Problem = problem });

    private List<OutgoingSample> ReadPage()
    {
        var page = new List<OutgoingSample>();
        foreach (var batch in services.Store.ReadSamples(_runId, _stored.Published, PageSize))
        {
            if (batch.Items.Max() >= _names.Count)
                _names = services.Store.ReadNames(_runId);
            foreach (var (offset, item) in batch.Items.Index())
                page.Add(new OutgoingSample(_runId, batch.First + offset, _names[item], batch.Epoch));
        }

        return page;
    }

    private void Save(Outbox outbox)
    {
        if (outbox == _stored)
            return;
        services.Store.SaveOutbox(run.Term, outbox);
        if (outbox.Problem is not null)
            log.Warning("Run {0} cannot publish to {1}. {2}", _runId, run.View.Spec.PublishTo, outbox.Problem);
        else if (_stored.Problem is not null)
            log.Info("Run {0} publishes again.", _runId);
        _stored = outbox;
        actor.Tell(outbox);
    }
}
