using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>Cycle popping over blocks that stand alone.</summary>
internal sealed class ForestMethod : ListeningMethod
{
    public override Method Id => Method.Forest;

    public override MethodTraits Traits { get; } = new() { UsesOneLoser = true };

    public override RankingSplit RankingSplit => RankingSplit.DisjointPairs;

    public override Tuned Predict(CostModel model, double gamma) =>
        new ForestTuner(model.Counts, model.Total, model.LogD).At(gamma);

    public override Tuned Best(CostModel model) =>
        new ForestTuner(model.Counts, model.Total, model.LogD).Best(model.Counts.Total, model.Total);

    public override (Tuned Tuned, double[] LogStrengths) Tune(RunState state, ItemSet set, bool sameSet)
    {
        var estimate = Estimate(set, set.Counts.ToPairs(), sameSet ? state.Epoch!.LogStrengths : null);
        var total = state.Counts.Total;
        if (state.Settings.ForestVersion == ForestVersion.First)
            return (FirstTuning(new CostModel(Id, set.Counts, total, estimate)), estimate);

        // A warm-up is too short to tell which items are scarce.
        var shrunk = ForestTuner.Shrunk(set.Counts, estimate);
        var length = ForestRules.Of(state.Settings.ForestVersion).Growth * total;
        var tuned = new ForestTuner(set.Counts, total, shrunk).Best(set.Counts.Total, length, raisesScarce: sameSet);
        return (tuned, shrunk);
    }

    /// <summary>It needs the pile sizes, and so a dozen or more losses of its rarest item.</summary>
    public override double WarmUpLength(RunSettings settings, WinCounts counts, Tuned tuned) => 3 * tuned.SampleCost;

    public override Epoch Size(RunState state, Epoch epoch, bool sameSet)
    {
        var length = EpochLength(state, epoch);
        var blocks = Math.Ceiling(length / (state.Settings.BlockSize ?? LargestBlock(state, epoch.SampleCost)));
        var blockSize = state.Settings.BlockSize ?? (int)Math.Ceiling(length / blocks);
        var showsMore = blockSize > 2 * epoch.Start && blockSize <= LargestToTuneOn(state, epoch);
        return epoch with
        {
            Kind = EpochKind.Forest,
            Quota = (long)blocks * blockSize,
            BlockSize = blockSize,
            BlocksTune = showsMore && state.Settings.ForestVersion != ForestVersion.First,
        };
    }

    public override (int Used, Lane? Lane) Run(BlockTask task, EpochBlock block, Outcomes outcomes, Scratch scratch)
    {
        var comparisons = block.Restricted;
        var version = task.Settings.ForestVersion;
        var rules = ForestRules.Of(version);
        var (logWeights, stopRate) = TuningFor(task.Epoch, comparisons);
        var patience = rules.Patience(logWeights.Length);
        var kernel = new ForestKernel(new Weights(logWeights), patience, version, scratch);
        var dealer = new SeededDealer(task.Settings.Seed, task.Cut.Start);
        var mostStops = patience + (rules.MostStopRate * comparisons.Count);
        var stopCards = (int)Math.Clamp(Math.Round(stopRate * comparisons.Count), patience, mostStops);
        kernel.Deal(comparisons, stopCards, ref dealer);
        while (!outcomes.HasEnough)
        {
            var outcome = kernel.Attempt(ref dealer);
            if (outcome == ForestKernel.OutOfCards)
                break;
            outcomes.Add(outcome);
        }

        return (comparisons.Count, null);
    }

    /// <summary>Which sets a block shows tells nothing of its results, so it may be tuned on them.</summary>
    public static (double[] LogWeights, double StopRate) TuningFor(Epoch epoch, Block block)
    {
        if (!epoch.BlocksTune)
            return (epoch.LogWeights, epoch.StopRate);

        var design = DesignOf(block, epoch.Items.Length);
        var tuned = new ForestTuner(design, block.Count, epoch.LogStrengths).Best(epoch.Start, block.Count);
        return (tuned.LogWeights, tuned.StopRate);
    }

    /// <summary>How often each set was shown. Sorting the members and the rows leaves no trace of who won.</summary>
    private static WinCounts DesignOf(Block block, int itemCount)
    {
        var results = WinCounts.Of(block, itemCount);
        var sets = new WinCountsBuilder();
        var room = new int[Math.Min(itemCount, Limits.SetSize)];
        for (var row = 0; row < results.Rows.Count; row++)
        {
            var members = room.AsSpan(0, results.Rows[row].Length);
            results.Rows[row].CopyTo(members);
            members.Sort();

            // An item against itself stands for a comparison that was left out.
            if (members[0] != members[1])
                sets.Add(members, results.Counts[row]);
        }

        return sets.Build(itemCount);
    }

    /// <summary>Past this many comparisons, tuning on a block would take much longer than sampling from it.</summary>
    private static double LargestToTuneOn(RunState state, Epoch epoch)
    {
        var hasFewSets = state.Counts.Rows.IsPairs && epoch.Items.Length <= Laplacian.DenseLimit;
        return BlockSizes.InRoomOf(hasFewSets ? BlockSizes.Large : BlockSizes.Large / 4, state);
    }

    /// <summary>A block of m samples loses about √m of them to uneven piles, so blocks are few and large.</summary>
    private static double LargestBlock(RunState state, double sampleCost)
    {
        var least = Math.Min(BlockSizes.InRoomOf(2 * BlockSizes.Large, state), sampleCost * BlockSizes.MostSamples);
        return Math.Clamp(256 * sampleCost, least, BlockSizes.InRoomOf(Limits.BlockSize, state));
    }

    private static double EpochLength(RunState state, Epoch epoch)
    {
        var rules = ForestRules.Of(state.Settings.ForestVersion);
        var grown = Math.Max(rules.Growth * (epoch.Start - epoch.SetSince), 16 * epoch.SampleCost);
        var length = Math.Min(BlockSizes.LongestEpoch, grown);
        var left = RunDecisions.ComparisonsLeft(state);
        if (left < rules.LastStretch * length)
            length = left;

        var wanted = (double)state.SamplesWanted;
        var wantedWithMargin = wanted + (2 * Math.Sqrt(wanted)) + 1;
        length = Math.Min(length, wantedWithMargin * epoch.SampleCost);
        if (state.Kind == InputKind.Feed)
            length = Math.Min(length, Math.Min(64 * epoch.SampleCost, Limits.FeedBlockSize));
        return length;
    }

    /// <summary>The tuning of <see cref="ForestVersion.First"/>: the cheapest power of the estimate.</summary>
    private Tuned FirstTuning(CostModel model)
    {
        var itemCount = model.LogD.Length;
        var patience = ForestRules.Of(ForestVersion.First).Patience(itemCount);
        Tuned At(double gamma) =>
            ForestCost.Predict(model.LogD, gamma, model.LogWeights(gamma), model.Walk(gamma), patience).Tuned;
        return Gammas(itemCount).Select(At).MinBy(tuned => tuned.SampleCost)!;
    }
}
