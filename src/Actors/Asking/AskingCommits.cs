using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Asking;

/// <summary>Gathers what an asking run's next commit will release.</summary>
/// <param name="state">The run, which works ahead of the store.</param>
/// <param name="released">The samples that the store has. Recovery draws some of them again.</param>
internal sealed class AskingCommits(AskingState state, long released)
{
    private readonly List<ItemSetRow> _itemSets = [];
    private AskingSnapshot? _snapshot;
    private RunProgress? _lastProgress;

    /// <summary>Whether readers would see something new.</summary>
    public bool HasNews => Progress() != _lastProgress;

    private AskRun Run => state.Run;

    /// <summary>Notes that an epoch has ended, and returns what the next is planned from.</summary>
    public AskCheckpoint EndEpoch()
    {
        _snapshot = state.Snapshot();
        return _snapshot.Run;
    }

    public void BeginEpoch(AskEpoch epoch)
    {
        if (epoch.Number == 0 || Run.Settings.Distinct)
            _itemSets.Add(new ItemSetRow(epoch.Number, epoch.Items));
        Run.Begin(epoch);
    }

    /// <summary>It may be written only once the log has every event so far.</summary>
    public AskingRelease Take()
    {
        var draws = Run.TakeDraws().Where(draw => draw.Number > released);
        var samples = draws.GroupBy(draw => draw.Epoch).Select(BatchOf).ToList();
        _lastProgress = Progress();
        var release = new AskingRelease(_lastProgress, samples, [.. _itemSets], _snapshot);
        _itemSets.Clear();
        _snapshot = null;
        return release;
    }

    private static SampleBatch BatchOf(IGrouping<int, Draw> epoch) =>
        new(epoch.First().Number, epoch.Key, [.. epoch.Select(draw => draw.Item)]);

    private RunProgress Progress()
    {
        var answers = Run.Answers;
        var shortfall = Run.Shortfall?.Cause.ToString();
        return new RunProgress
        {
            Status = Run.Status,
            SampleCount = Run.SampleCount,
            Attempts = Run.Attempts,
            Sampling = Run.Accounts.Sampling,
            Committed = answers.Count - answers.Ties,
            Epoch = Run.Epoch?.Number ?? 0,
            EpochKind = EpochKind.Asking,
            EpochItems = Run.Epoch?.Items.Length ?? 0,
            Asking = new AskingProgress(
                state.QuestionsOut,
                state.PutAgain,
                answers.FirstWins,
                answers.SecondWins,
                shortfall
            ),
        };
    }
}
