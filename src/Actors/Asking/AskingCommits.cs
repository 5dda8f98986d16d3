using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Asking;

/// <summary>Gathers what an asking run's next commit will release.</summary>
/// <param name="state">The run, which works ahead of the store.</param>
/// <param name="released">The samples that the store has. Recovery draws some of them again.</param>
internal sealed class AskingCommits(AskingState state, long released) : IReleases
{
    private readonly List<ItemSetRow> _itemSets = [];
    private AskingSnapshot? _snapshot;
    private RunProgress? _lastProgress;

    public bool HasNews => Progress() != _lastProgress;

    private AskRun Run => state.Run;

    /// <summary>The part of a status that polls share. One that is open has no leases.</summary>
    public static RunProgress ProgressOf(
        RunStatus status,
        AnswerTotals answers,
        AskingState? leases,
        string? shortfall
    ) =>
        new()
        {
            Status = status,
            Attempts = leases?.Run.Attempts ?? 0,
            Committed = answers.Count - answers.Ties,
            EpochKind = EpochKind.Asking,
            Asking = new AskingProgress(
                leases?.QuestionsOut ?? 0,
                leases?.PutAgain ?? 0,
                answers.FirstWins,
                answers.SecondWins,
                shortfall
            ),
        };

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

    private RunProgress Progress() =>
        ProgressOf(Run.Status, Run.Answers, state, Run.Shortfall?.Cause.ToString()) with
        {
            SampleCount = Run.SampleCount,
            Sampling = Run.Accounts.Sampling,
            Epoch = Run.Epoch?.Number ?? 0,
            EpochItems = Run.Epoch?.Items.Length ?? 0,
        };
}
