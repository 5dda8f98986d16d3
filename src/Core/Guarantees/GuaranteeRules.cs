using System.Globalization;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Guarantees;

/// <summary>
/// Decides what the samples of a run that listens carry. Every front shows this result, and has no rule of its own. So
/// its sentences name no setting, and each is a claim about the samplers that changes only with them.
/// </summary>
internal static class GuaranteeRules
{
    /// <summary>A cut-off biases a draw by at most the chance of falling short. A lower one is not reported.</summary>
    private const double LikelyShortfall = 0.005;

    private const string QuickDraws = "Draws that end quickly favour some items";

    public static Caveat ModelCondition { get; } =
        new(
            "model",
            "Samples are independent draws from the true distribution, and not from the estimate, provided that each "
                + "item wins in proportion to a fixed strength (the Bradley-Terry-Luce model)."
        );

    public static Guarantee Decide(RunFacts run)
    {
        Caveat?[] caveats =
        [
            Sorted(run),
            PartialItems(run),
            SelectedItems(run),
            CutOff(run),
            Misfit(run.Findings.Misfit),
            Advantage(run),
        ];
        Caveat?[] conditions = [ModelCondition, Pairings(run), KnownItems(run), OneRun(run)];
        return new Guarantee(caveats.OfType<Caveat>(), conditions.OfType<Caveat>());
    }

    public static Caveat? Misfit(MisfitSize? size) =>
        size is null
            ? null
            : new Caveat(
                CaveatCode.ModelMisfit,
                "The comparisons do not follow the model, so the samples are not quite exact. " + Describe(size)
            );

    public static string Describe(MisfitSize size) =>
        $"About {Percent(size.Distance)} of samples go to other items than the leaderboard's shares say (total "
        + $"variation), beside {Percent(size.FitError)} for the leaderboard's own sampling error.";

    /// <summary>Two digits at most, since these are estimates.</summary>
    public static string Percent(double share)
    {
        var digits = share switch
        {
            >= 0.095 => 0,
            >= 0.0095 => 1,
            _ => 2,
        };
        return Math.Round(100 * share, digits).ToString(CultureInfo.InvariantCulture) + "%";
    }

    private static Caveat? CutOff(RunFacts run) =>
        run.Settings.Method.Traits().CutOffCanBias && WhyCutOff(run) is { } text ? new(CaveatCode.CutOff, text) : null;

    private static string? WhyCutOff(RunFacts run)
    {
        if (run.CutAttempts > 0)
        {
            return $"Retiring items cut {SafeText.Counted(run.CutAttempts, "draw")} short. {QuickDraws}, "
                + "so the last samples before each cut lean toward those.";
        }

        if (run.Status is not (RunStatus.Running or RunStatus.Completed))
        {
            var ending = run.Status switch
            {
                RunStatus.InputExhausted => "The comparisons ran out",
                RunStatus.BudgetExhausted => "The budget ran out",
                _ => "The run was stopped",
            };
            return $"{ending} before the next draw could end. {QuickDraws}, so the last samples lean slightly. "
                + "That matters when there are few, and fades when there are hundreds.";
        }

        var chance = ShortfallChance.Of(run);
        if (chance < LikelyShortfall)
            return null;
        if (run.Settings.Count is null)
            return $"The run will end in the middle of a draw. {QuickDraws}, so its last samples will lean toward those.";
        var tense = run.Status == RunStatus.Completed ? "had" : "has";
        return $"With so few comparisons to spend, the run {tense} a chance of up to {Percent(chance)} of falling short. "
            + $"{QuickDraws}, so the samples may be off by as much.";
    }

    private static Caveat? PartialItems(RunFacts run)
    {
        var undecided = run.Findings.UndecidedItems;
        var sentences = new List<string>();
        if (run.FewestItems > 0 && run.FewestItems < run.ItemsMeant)
        {
            var which = run.SampleCount == 1 ? "The sample was" : "Some or all of the samples were";
            sentences.Add(
                $"{which} drawn among only {run.FewestItems:N0} of the {run.ItemsMeant:N0} items. "
                    + "A draw waits for every item only when they are listed from the start, and none is retired."
            );
        }

        if (undecided.Length > 0)
        {
            sentences.Add(
                $"The draw leaves out {SafeText.Counted(undecided.Length, "item")} with no win or loss: "
                    + $"{SafeText.QuoteSome(undecided, 5)}."
            );
        }

        return sentences.Count == 0 ? null : new Caveat(CaveatCode.PartialItems, string.Join(' ', sentences));
    }

    private static Caveat? SelectedItems(RunFacts run) =>
        !run.Findings.IsSelectedByResults
            ? null
            : new Caveat(
                CaveatCode.SelectedItems,
                "The items or rows were chosen by something that follows results, as the number of games does where winners "
                    + "play on. That favours whoever was lucky. A list of items that is fixed beforehand does not."
            );

    private static Caveat? Sorted(RunFacts run) =>
        !run.Findings.WasSorted
            ? null
            : new Caveat(
                CaveatCode.SortedInput,
                "Some comparisons came sorted by who won, and a feed is sampled in order, so these samples may be far from "
                    + "fair. The leaderboard is unharmed. A file is shuffled, and so may be sorted in any way."
            );

    private static Caveat? Advantage(RunFacts run) =>
        run.Findings.Advantage is not { } size
            ? null
            : new Caveat(
                CaveatCode.SideAdvantage,
                $"The side listed first wins {Percent(size.FirstWins)} of the decided games, which the strengths do not "
                    + "explain. Samples take no account of sides: they favour items that often had the better side, and "
                    + $"treat the rest as more even than they are. That moves about {Percent(size.Distance)} of them."
            );

    private static Caveat? Pairings(RunFacts run)
    {
        if (run.Kind == InputKind.Simulator)
            return null;
        var isInOrder = run.Kind == InputKind.Feed || run.Findings.KeepsOrder;
        if (isInOrder && run.Settings.Method.Traits().PairingsMayFollowResults)
        {
            return new Caveat(
                "order",
                "The comparisons must come in the order they happened, never sorted by who won. "
                    + "Earlier results may then decide who meets next."
            );
        }

        return new Caveat(
            "pairings",
            "Who met whom must not depend on results. Knockout cups and matchmaking by rating break this, "
                + "and need cftp with the rows in the order they happened."
        );
    }

    private static Caveat? KnownItems(RunFacts run) =>
        !run.DiscoversItems || run.Input.Closed
            ? null
            : new Caveat(
                "known_items",
                "No list fixes the items, so each sample is drawn among those that had appeared before it."
            );

    private static Caveat? OneRun(RunFacts run) =>
        run.Kind != InputKind.Table
            ? null
            : new Caveat(
                "one_run",
                "The settings must be chosen before the draw. Trying others on the same comparisons, "
                    + "because a draw fell short or did not please, biases the result."
            );
}
