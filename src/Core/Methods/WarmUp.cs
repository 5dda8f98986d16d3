using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>How many more comparisons to spend on learning alone before an item set is first sampled; 0 when enough.</summary>
internal static class WarmUp
{
    /// <summary>Weights only save cost, so learning them may take no more than this share of a limited input.</summary>
    private const double LargestShare = 0.05;

    /// <summary>A feed's items count as known once the next comparison is less likely than this to show a new one.</summary>
    private const double NewItemChance = 0.02;

    /// <summary>Before there is anything to fit: until comparisons link the items, and a feed has shown which it has.</summary>
    public static long NeededForItems(RunState state, ItemSet set)
    {
        var (method, discovering) = (
            state.Settings.Method,
            state.Choice.Required.Length == 0 && state.Epoch?.Items.Length is null or 0
        );
        if (
            set.Items.Length < 2
            || (discovering && (state.Cursor < 16 || set.Missing.Length > 0 || IsStillShowingNewItems(state)))
        )
            return Step(state, set);
        if (method == Method.Direct || set.Missing.Length == 0)
            return 0;
        return method == Method.Paper || state.Kind == InputKind.Feed
            ? Step(state, set)
            : Capped(state, Step(state, set));
    }

    public static long NeededForWeights(RunState state, ItemSet set, Tuned tuned)
    {
        var learned = state.Counts.Total;
        var target = state.Settings.Method switch
        {
            Method.Direct => 0,
            Method.Paper => PaperLength(state.Settings, set.Items.Length, Fiedler.Of(set.Counts)),

            // Forest needs the pile sizes, and so a dozen or more losses of its rarest item.
            Method.Forest => 3 * tuned.SampleCost,

            // Uniform weights need only be recognised as the best.
            _ => tuned.SampleCost * (tuned.Gamma == 0 ? 0.25 : 1),
        };

        // Once the learner is full, more comparisons would teach it nothing.
        if (learned >= target || learned < state.Learning + state.Sampling)
            return 0;

        var step = (long)Math.Min(Step(state, set), Math.Max(Math.Ceiling(target - learned), learned / 8));
        return state.Settings.Method == Method.Paper ? step : Capped(state, step);
    }

    /// <summary>The paper's N = n·log(1/δ) / (λ·ε²), with its unnamed constant taken as 1.</summary>
    public static double PaperLength(RunSettings settings, int n, double fiedler)
    {
        var epsilon = settings.Epsilon ?? 1 / Math.Sqrt(n);
        return n * Math.Log(1 / settings.Delta) / (fiedler * epsilon * epsilon);
    }

    /// <summary>The warm-up doubles, so it takes few fits. A feed's grows more gently, since people wait on it.</summary>
    private static long Step(RunState state, ItemSet set)
    {
        var soFar = state.Epoch is { Kind: EpochKind.WarmUp } warmUp ? state.Cursor - warmUp.SetSince : 0;
        return state.Kind == InputKind.Feed
            ? Math.Max(4, soFar / 4)
            : Math.Max(Math.Max(16, 2L * set.Items.Length), soFar);
    }

    private static long Capped(RunState state, long step) =>
        (long)
            Math.Clamp(
                (LargestShare * ((double)RunDecisions.ComparisonsLeft(state) + state.Cursor)) - state.Cursor,
                0,
                step
            );

    /// <summary>Good and Turing's estimate: the share of comparisons that showed an item seen only once.</summary>
    private static bool IsStillShowingNewItems(RunState state) =>
        state.Counts.Appearances().Count(appearances => appearances == 1) > NewItemChance * state.Counts.Total;
}
