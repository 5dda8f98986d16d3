using System.Collections.Immutable;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Runs;

/// <summary>Consecutive samples of one epoch. The first sample of a run has number 1.</summary>
internal sealed record SampleBatch(long First, int Epoch, int[] Items);

/// <summary>A lane, and the outcomes of its attempts that wait for a lower-numbered attempt of another lane to end.</summary>
internal sealed record LaneProgress(Lane Lane, ImmutableArray<int> Waiting);

/// <summary>All that a run remembers, as a fold of its events. <see cref="RunDecisions"/> says which event comes next.</summary>
internal sealed record RunState(RunSettings Settings, InputKind Kind, RunInput Input, ItemChoice Choice)
{
    public RunStatus Status { get; init; }

    public Epoch? Epoch { get; init; }

    /// <summary>The item choice changed, so the epoch ends as soon as it can without cutting an attempt.</summary>
    public bool EpochClosing { get; init; }

    /// <summary>The position of the first comparison not yet cut into a block.</summary>
    public long Cursor { get; init; }

    public long NextBlock { get; init; }

    /// <summary>Blocks cut and not yet committed, oldest first.</summary>
    public ImmutableList<Cut> Pending { get; init; } = [];

    public ImmutableArray<LaneProgress> Lanes { get; init; } = [];

    /// <summary>The lowest-numbered attempt of this epoch whose outcome has not been released.</summary>
    public long NextAttempt { get; init; }

    public long SampleCount { get; init; }

    public long Attempts { get; init; }

    /// <summary>Attempts given up because an item was retired.</summary>
    public long CutAttempts { get; init; }

    /// <summary>The fewest items that any sample was drawn among; 0 before the first.</summary>
    public int FewestItems { get; init; }

    public long Learning { get; init; }

    public long Sampling { get; init; }

    public WinCounts Counts { get; init; } = WinCounts.Empty;

    /// <summary>Null while the counts hold each result as it was.</summary>
    public Condensed? Condensed { get; init; }

    /// <summary>For each item of a feed, the end of the last committed block that showed it.</summary>
    public long[] LastSeen { get; init; } = [];

    /// <summary>Released samples of each item; items past its end have none.</summary>
    public long[] Tally { get; init; } = [];

    /// <summary>The position up to which every block is committed.</summary>
    public long Committed => Pending.IsEmpty ? Cursor : Pending[0].Start;

    public long SamplesWanted => (Settings.Count ?? long.MaxValue) - SampleCount;

    /// <summary>Whether the current epoch's attempts go on from block to block.</summary>
    public bool RunsInLanes => Epoch is { IsWarmUp: false } && Settings.Method.Traits().HasLanes;

    public Accounts Accounts
    {
        get
        {
            var read = Kind == InputKind.Simulator ? Committed : Input.Available;
            return new Accounts(Learning, Sampling, read - Learning - Sampling, Input.Skipped);
        }
    }

    public BlockTask TaskFor(Cut cut)
    {
        var settings = Settings with { Seed = Fingerprint.Mix(Settings.Seed, Epoch!.Fingerprint) };
        return new BlockTask(settings, Epoch, cut, Lanes.IsEmpty ? null : Lanes[cut.Lane].Lane);
    }

    /// <summary>The state after an event, and the samples that the event released, if any.</summary>
    public (RunState State, SampleBatch? Released) Apply(RunEvent runEvent) =>
        runEvent switch
        {
            InputGrew grew => (this with { Input = grew.Input }, null),
            ItemsChosen chosen => (Choose(chosen.Choice), null),
            EpochPlanned planned => (Begin(planned.Epoch), null),
            BlockCut cut => (WithPending(cut.Cut), null),
            BlockCommitted committed => Commit(committed.Result),
            RunEnded ended => (WithoutPending() with { Status = ended.Status, Lanes = [] }, null),
            _ => throw new ArgumentOutOfRangeException(nameof(runEvent)),
        };

    private RunState WithoutPending() => this with { Cursor = Committed, Pending = [] };

    private RunState WithPending(Cut cut) =>
        this with
        {
            Pending = Pending.Add(cut),
            Cursor = cut.Start + cut.Length,
            NextBlock = cut.Number + 1,
        };

    private RunState Begin(Epoch epoch)
    {
        var begun = this with { Epoch = epoch, EpochClosing = false, NextAttempt = 0 };
        var lanes = Enumerable.Range(0, begun.RunsInLanes ? Settings.Lanes : 0);
        return begun with { Lanes = [.. lanes.Select(lane => new LaneProgress(Lane.Before(lane), []))] };
    }

    private RunState Choose(ItemChoice choice)
    {
        var chosen = this with { Choice = choice, EpochClosing = true };
        if (Epoch is not { IsWarmUp: false } || Epoch.Items.All(choice.Allows))
            return chosen;

        var cut = Lanes.Sum(progress => progress.Waiting.Length + (progress.Lane.Labels.Length > 0 ? 1 : 0));
        return chosen.WithoutPending() with { Lanes = [], CutAttempts = CutAttempts + cut };
    }

    private (RunState, SampleBatch?) Commit(BlockResult result)
    {
        var cut = Pending[0];
        if (result.Number != cut.Number)
            throw new InvalidOperationException($"Block {result.Number} was committed ahead of block {cut.Number}.");

        var counted = this.WithMoreCounts(result.Counts) with
        {
            Pending = Pending.RemoveAt(0),

            // The newest block's unread end goes back to the input. An older block's would leave a gap, and stays unused.
            Cursor = cut.Start + cut.Length == Cursor ? cut.Start + result.Used : Cursor,
            Learning = Learning + result.LearningOnly,
            Sampling = Sampling + result.Used - result.LearningOnly,
            LastSeen = Kind == InputKind.Feed ? SeenAt(cut.Start + result.Used, result.Counts) : LastSeen,
        };
        return result.Lane is null
            ? counted.Release(result.Outcomes)
            : counted.ReleaseInOrder(cut.Lane, result.Lane, result.Outcomes);
    }

    private long[] SeenAt(long position, WinCounts counts)
    {
        var lastSeen = new long[Math.Max(LastSeen.Length, counts.ItemCount)];
        LastSeen.CopyTo(lastSeen, 0);
        foreach (var item in counts.Rows.Members)
            lastSeen[item] = position;
        return lastSeen;
    }

    /// <summary>Attempts are released by number. Releasing them as they end would favour the items that coalesce quickly.</summary>
    private (RunState, SampleBatch?) ReleaseInOrder(int index, Lane lane, int[] outcomes)
    {
        var lanes = Lanes.SetItem(index, new LaneProgress(lane, Lanes[index].Waiting.AddRange(outcomes)));
        var taken = new int[lanes.Length];
        var ready = new List<int>();
        var turn = (int)(NextAttempt % lanes.Length);
        while (taken[turn] < lanes[turn].Waiting.Length)
        {
            ready.Add(lanes[turn].Waiting[taken[turn]]);
            taken[turn]++;
            turn = (turn + 1) % lanes.Length;
        }

        var remaining = lanes.Select(
            (progress, i) => progress with { Waiting = progress.Waiting.RemoveRange(0, taken[i]) }
        );
        var advanced = this with { Lanes = [.. remaining], NextAttempt = NextAttempt + ready.Count };
        return advanced.Release([.. ready]);
    }

    private (RunState, SampleBatch?) Release(int[] outcomes)
    {
        var samples = new List<int>(outcomes.Length);
        var attempts = 0;
        for (var wanted = SamplesWanted; attempts < outcomes.Length && samples.Count < wanted; attempts++)
        {
            if (outcomes[attempts] >= 0)
                samples.Add(outcomes[attempts]);
        }

        if (samples.Count == 0)
            return (this with { Attempts = Attempts + attempts }, null);

        var tally = new long[Input.ItemCount];
        Tally.CopyTo(tally, 0);
        foreach (var item in samples)
            tally[item]++;
        var next = this with
        {
            Attempts = Attempts + attempts,
            SampleCount = SampleCount + samples.Count,
            Tally = tally,
            FewestItems = FewestItems == 0 ? Epoch!.Items.Length : Math.Min(FewestItems, Epoch!.Items.Length),
        };
        return (next, new SampleBatch(SampleCount + 1, Epoch!.Number, [.. samples]));
    }
}
