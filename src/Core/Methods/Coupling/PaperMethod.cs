using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Coupling;

/// <summary>Algorithms 2 and 3 of Fotakis, Kalavasis and Tzamos: learn once, and reject last.</summary>
internal sealed class PaperMethod() : CouplingMethod(isBaseline: true)
{
    public override Method Id => Method.Paper;

    public override WarmUpRule WarmUpRule => WarmUpRule.Unlimited;

    public override Fault? FindProblem(RunSettings settings) => null;

    public override double[] Gammas(int itemCount) => [1];

    public override Tuned Predict(CostModel model, double gamma)
    {
        var logWeights = Array.ConvertAll(model.LogD, log => gamma * log);
        return CouplingCost.Predict(model, gamma, logWeights, rejectsEarly: false);
    }

    public override double WarmUpLength(RunSettings settings, WinCounts counts, Tuned tuned) =>
        RequiredWarmUp(settings, counts.ItemCount, Fiedler.Of(counts));

    /// <summary>The paper's N = n·log(1/δ) / (λ·ε²), with its unnamed constant taken as 1.</summary>
    public override double RequiredWarmUp(RunSettings settings, int itemCount, double fiedler)
    {
        var epsilon = settings.Epsilon ?? 1 / Math.Sqrt(itemCount);
        return itemCount * Math.Log(1 / settings.Delta) / (fiedler * epsilon * epsilon);
    }

    public override (Tuned Tuned, double[] LogStrengths) Tune(RunState state, ItemSet set, bool sameSet) =>
        sameSet ? KeepWeights(state) : TuneByFit(state, set, set.Counts, warmStart: null);
}
