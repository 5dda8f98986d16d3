using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core.Guarantees;

/// <summary>Decides what the samples of a run that asks carry.</summary>
internal static class AskingRules
{
    public static readonly Caveat Silence = new(
        "silence",
        "A question that gets no answer is put again. Whether a judge stays silent must not depend on the answer."
    );

    private static readonly Caveat Squared = new(
        "both_orders",
        "Each question is asked both ways, and a disagreement counts as a tie. That cancels a lean toward one position, "
            + "and makes each item's chance proportional to the square of its strength."
    );

    /// <param name="settings">The run's settings.</param>
    /// <param name="status">Whether it goes on, or why it ended.</param>
    /// <param name="lean">Of the answers so far, if there are any.</param>
    /// <param name="misfit">From <see cref="MisfitSize.IfClear"/> on their wins.</param>
    public static Guarantee Decide(AskSettings settings, RunStatus status, Lean? lean, MisfitSize? misfit)
    {
        Caveat?[] caveats = [CutOff(settings, status), GuaranteeRules.Misfit(misfit), Position(settings, lean)];
        Caveat?[] conditions = [GuaranteeRules.ModelCondition, Silence, settings.BothOrders ? Squared : null];
        return new Guarantee(caveats.OfType<Caveat>(), conditions.OfType<Caveat>());
    }

    /// <summary>One draw's cost says nothing of its winner, but the cost of the next depends on who is left.</summary>
    public static Caveat? CutOff(AskSettings settings, RunStatus status)
    {
        var endedShort = status is not (RunStatus.Running or RunStatus.Completed);
        if (!settings.Distinct || settings.Count == 1 || !endedShort)
            return null;
        return new Caveat(
            CaveatCode.CutOff,
            "The run ended before all its distinct items were drawn. What a later draw costs depends on who was drawn "
                + "before, so the ones that it has lean slightly."
        );
    }

    /// <summary>About four standard errors, which a fair judge reaches once in 10,000 runs.</summary>
    public static bool IsBeyondDoubt(Lean lean) => Math.Abs(lean.Share - 0.5) > lean.High - lean.Low;

    private static Caveat? Position(AskSettings settings, Lean? lean) =>
        settings.BothOrders || lean is null || !IsBeyondDoubt(lean)
            ? null
            : new Caveat(
                CaveatCode.SideAdvantage,
                $"The judge picks the item shown first in {GuaranteeRules.Percent(lean.Share)} of its decided answers. "
                    + "The order is random, so no item is favoured, but the samples treat the items as more even than they are. "
                    + "Asking each question in both orders cancels such a lean."
            );
}
