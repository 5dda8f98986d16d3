using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Polls;

namespace DistributedSampler.Core.Guarantees;

/// <summary>Decides what a poll's winners carry.</summary>
internal static class PollRules
{
    private static readonly Caveat Voters = new(
        "silence",
        "Voters may stop early or stay away, but not because of how they answered or would answer."
    );

    private static readonly Caveat Closing = new(
        "closing_time",
        "The moment of the close must not follow the standings. Closing while a favourite leads helps that favourite."
    );

    /// <param name="settings">The poll's settings.</param>
    /// <param name="status">Whether it goes on, or why it ended.</param>
    /// <param name="lean">Of the answers so far, if there are any.</param>
    /// <param name="misfit">From <see cref="MisfitSize.IfClear"/> on their wins.</param>
    public static Guarantee Decide(PollSettings settings, RunStatus status, Lean? lean, MisfitSize? misfit)
    {
        Caveat?[] caveats =
        [
            AskingRules.CutOff(settings.Finishing, status),
            GuaranteeRules.Misfit(misfit),
            Position(lean),
        ];
        return new Guarantee(caveats.OfType<Caveat>(), [GuaranteeRules.ModelCondition, Voters, Closing]);
    }

    private static Caveat? Position(Lean? lean) =>
        lean is null || !AskingRules.IsBeyondDoubt(lean)
            ? null
            : new Caveat(
                CaveatCode.SideAdvantage,
                $"Voters pick the item shown first in {GuaranteeRules.Percent(lean.Share)} of their decided answers. "
                    + "The order is random, so no item is favoured, but the draw treats the items as more even than they are."
            );
}
