using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Coupling;

/// <summary>Algorithm 1 of Fotakis, Kalavasis and Tzamos: equal weights, and nothing learned.</summary>
internal sealed class DirectMethod() : CouplingMethod(isBaseline: true)
{
    public override Method Id => Method.Direct;

    public override WarmUpRule WarmUpRule => WarmUpRule.None;

    public override double[] Gammas(int itemCount) => [0];

    public override double WarmUpLength(RunSettings settings, WinCounts counts, Tuned tuned) => 0;

    public override (Tuned Tuned, double[] LogStrengths) Tune(RunState state, ItemSet set, bool sameSet)
    {
        if (sameSet)
            return KeepWeights(state);

        var n = set.Items.Length;
        var guessedCost = (double)n * n;
        return (new Tuned(0, new double[n], guessedCost, guessedCost), new double[n]);
    }

    /// <summary>The first epoch's cost is a guess, so it has one attempt a lane, which measures the cost.</summary>
    protected override double Attempts(RunState state, Epoch epoch, bool sameSet) =>
        sameSet ? base.Attempts(state, epoch, sameSet) : state.Settings.Lanes;
}
