using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>Cycle popping over blocks that stand alone.</summary>
internal sealed class ForestMethod : ListeningMethod
{
    public override Method Id => Method.Forest;

    public override MethodTraits Traits { get; } = new() { UsesOneLoser = true };

    public override RankingSplit RankingSplit => RankingSplit.DisjointPairs;

    public override Tuned Predict(CostModel model, double gamma) => ForestCost.Predict(model, gamma);

    /// <summary>It needs the pile sizes, and so a dozen or more losses of its rarest item.</summary>
    public override double WarmUpLength(RunSettings settings, WinCounts counts, Tuned tuned) => 3 * tuned.SampleCost;

    public override Epoch Size(RunState state, Epoch epoch, bool sameSet)
    {
        var length = EpochLength(state, epoch);
        var blocks = Math.Ceiling(length / (state.Settings.BlockSize ?? LargestBlock(state, epoch.SampleCost)));
        var blockSize = state.Settings.BlockSize ?? (int)Math.Ceiling(length / blocks);
        return epoch with { Kind = EpochKind.Forest, Quota = (long)blocks * blockSize, BlockSize = blockSize };
    }

    public override (int Used, Lane? Lane) Run(BlockTask task, EpochBlock block, Outcomes outcomes, Scratch scratch)
    {
        var comparisons = block.Restricted;
        var patience = ForestKernel.PatienceFor(task.Epoch.Items.Length);
        var kernel = new ForestKernel(new Weights(task.Epoch.LogWeights), patience, scratch);
        var dealer = new SeededDealer(task.Settings.Seed, task.Cut.Start);
        var wantedStops = Math.Round(task.Epoch.StopRate * comparisons.Count);
        var stopCards = (int)Math.Clamp(wantedStops, patience, patience + (2 * comparisons.Count));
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

    /// <summary>A block of m samples loses about √m of them to uneven piles, so blocks are few and large.</summary>
    private static double LargestBlock(RunState state, double sampleCost)
    {
        var least = Math.Min(BlockSizes.InRoomOf(2 * BlockSizes.Large, state), sampleCost * BlockSizes.MostSamples);
        return Math.Clamp(256 * sampleCost, least, BlockSizes.InRoomOf(Limits.BlockSize, state));
    }

    private static double EpochLength(RunState state, Epoch epoch)
    {
        var grown = Math.Max(16.0 * (epoch.Start - epoch.SetSince), 16 * epoch.SampleCost);
        var length = Math.Min(BlockSizes.LongestEpoch, grown);
        var left = RunDecisions.ComparisonsLeft(state);
        if (left < 5 * length)
            length = left;

        var wanted = (double)state.SamplesWanted;
        var wantedWithMargin = wanted + (2 * Math.Sqrt(wanted)) + 1;
        length = Math.Min(length, wantedWithMargin * epoch.SampleCost);
        if (state.Kind == InputKind.Feed)
            length = Math.Min(length, Math.Min(64 * epoch.SampleCost, Limits.FeedBlockSize));
        return length;
    }
}
