using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>A method that samples from whatever comparisons arrive, a block at a time.</summary>
internal abstract class ListeningMethod : IMethod
{
    public abstract Method Id { get; }

    public abstract MethodTraits Traits { get; }

    public abstract RankingSplit RankingSplit { get; }

    public virtual WarmUpRule WarmUpRule => WarmUpRule.Capped;

    public virtual Fault? FindProblem(RunSettings settings)
    {
        if (settings.Epsilon is not null)
            return Fault.Usage($"{RunSetting.Epsilon} applies to the paper method only.");
        if (settings.Delta != RunSettings.DefaultDelta)
            return Fault.Usage($"{RunSetting.Delta} applies to the paper method only.");
        return null;
    }

    /// <summary>The powers of the estimate among which the weights are chosen.</summary>
    public virtual double[] Gammas(int itemCount) =>
        itemCount > Laplacian.DenseLimit ? [0, 0.5, 1] : [0, 0.25, 0.5, 0.75, 1];

    /// <summary>The weights for one power, and what they would cost.</summary>
    public abstract Tuned Predict(CostModel model, double gamma);

    /// <summary>The cheapest of the weights that the method may use.</summary>
    public virtual Tuned Best(CostModel model) =>
        Gammas(model.LogD.Length).Select(model.At).MinBy(tuned => tuned.SampleCost)!;

    /// <summary>The comparisons to learn from before an item set is first sampled.</summary>
    public abstract double WarmUpLength(RunSettings settings, WinCounts counts, Tuned tuned);

    /// <summary>The part of the warm-up that the method takes however short the input is.</summary>
    public virtual double RequiredWarmUp(RunSettings settings, int itemCount, double fiedler) => 0;

    /// <summary>The next epoch's weights, and the estimate behind them.</summary>
    /// <param name="state">The run.</param>
    /// <param name="set">The items to sample from.</param>
    /// <param name="sameSet">Whether the epoch before sampled from the same items.</param>
    public virtual (Tuned Tuned, double[] LogStrengths) Tune(RunState state, ItemSet set, bool sameSet) =>
        TuneByFit(state, set, set.Counts.ToPairs(), sameSet ? state.Epoch!.LogStrengths : null);

    /// <summary>Gives an epoch that has its weights a kind, a length and a block size.</summary>
    public abstract Epoch Size(RunState state, Epoch epoch, bool sameSet);

    /// <summary>Runs the kernel over one block, and adds the outcome of each attempt that ends.</summary>
    /// <returns>How many comparisons it used, and the lane afterwards if the method has lanes.</returns>
    public abstract (int Used, Lane? Lane) Run(BlockTask task, EpochBlock block, Outcomes outcomes, Scratch scratch);

    protected static double[] Estimate(ItemSet set, WinCounts toFit, double[]? warmStart)
    {
        // A handful of comparisons give wild estimates, so the prior starts firm and fades as they add up.
        var prior = 1 / (1 + (set.Counts.Total / (10.0 * set.Items.Length)));
        return Fitter.Fit(toFit, new FitterOptions { Prior = prior, Tolerance = 1e-4 }, warmStart).LogStrengths;
    }

    protected (Tuned Tuned, double[] LogStrengths) TuneByFit(
        RunState state,
        ItemSet set,
        WinCounts toFit,
        double[]? warmStart
    )
    {
        var estimate = Estimate(set, toFit, warmStart);
        return (CostsOf(state, set, estimate).Best(), estimate);
    }

    private CostModel CostsOf(RunState state, ItemSet set, double[] logStrengths)
    {
        if (state.Condensed is not { SetSize: var setSize })
            return new CostModel(Id, set.Counts, state.Counts.Total, logStrengths);

        // The counts share each win among its losers, but a method that uses them all gets a whole win over each.
        var losersUsed = Traits.UsesOneLoser ? 1 : setSize - 1;
        return new CostModel(Id, set.Counts, state.Counts.Total / losersUsed, logStrengths) { SetSize = setSize };
    }
}
