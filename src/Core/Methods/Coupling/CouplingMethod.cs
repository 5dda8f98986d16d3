using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Coupling;

/// <summary>Coupling from the past. Its variants differ in their weights, and in when they reject.</summary>
internal abstract class CouplingMethod(bool isBaseline) : ListeningMethod
{
    private const int AttemptsInEpoch = 1 << 22;

    public override MethodTraits Traits { get; } =
        new()
        {
            IsBaseline = isBaseline,
            CutOffCanBias = true,
            PairingsMayFollowResults = true,
            HasLanes = true,
        };

    public override RankingSplit RankingSplit => RankingSplit.SuccessiveChoices;

    /// <summary>Whether the acceptance coins are tossed before an attempt, rather than after it.</summary>
    protected virtual bool RejectsEarly => false;

    public override Tuned Predict(CostModel model, double gamma) =>
        CouplingCost.Predict(model, gamma, model.LogWeights(gamma), rejectsEarly: true);

    public override Epoch Size(RunState state, Epoch epoch, bool sameSet)
    {
        var attempts = Attempts(state, epoch, sameSet);

        // Lanes run ahead of one another, so attempts beyond the samples wanted would waste comparisons.
        if (state.Settings.Lanes > 1)
            attempts = Math.Min(attempts, state.SamplesWanted * epoch.SampleCost / epoch.AttemptCost);

        return epoch with
        {
            Kind = EpochKind.Coupling,
            Quota = (long)Math.Ceiling(attempts),
            BlockSize = state.Settings.BlockSize ?? BlockSize(state, epoch, attempts),
        };
    }

    public override (int Used, Lane? Lane) Run(BlockTask task, EpochBlock block, Outcomes outcomes, Scratch scratch)
    {
        var comparisons = block.Restricted;
        var firstNewcomer = task.Settings.Lanes == 1 ? block.FirstNewcomer() : comparisons.Count;
        var kernel = new CouplingKernel(new Weights(task.Epoch.LogWeights), RejectsEarly);
        var coins = new SeededCoins(task.Settings.Seed, task.Epoch.Number);
        var (attempt, labels, age, isLast) = task.Lane!;
        var running = labels.Length > 0;
        if (running)
            kernel.Resume(labels);

        var used = 0;
        while (used < comparisons.Count && attempt < task.Epoch.Quota && !outcomes.HasEnough)
        {
            if (!running)
                kernel.Begin(attempt, coins);
            var steps = kernel.Advance(comparisons, used, task.Cut.Start, coins);
            used += steps;
            age += steps;
            isLast |= task.Cut.EndsEpoch || used > firstNewcomer;

            // An attempt that the block's end interrupts is carried on. Dropping it would favour quick outcomes.
            running = !kernel.HasCoalesced;
            if (running)
                break;

            outcomes.Add(kernel.End(attempt, coins));
            attempt = isLast ? task.Epoch.Quota : attempt + task.Settings.Lanes;
            age = 0;
        }

        return (used, new Lane(attempt, running ? kernel.Labels.ToArray() : [], age, isLast));
    }

    /// <summary>For a method that keeps its weights, and so can take their cost from the epoch before.</summary>
    protected static (Tuned Tuned, double[] LogStrengths) KeepWeights(RunState state)
    {
        var previous = state.Epoch!;
        var attemptCost = Math.Max(1, (double)(state.Cursor - previous.Start) / Math.Max(1, state.NextAttempt));
        var sampleCost = attemptCost * previous.SampleCost / previous.AttemptCost;
        return (new Tuned(previous.Gamma, previous.LogWeights, sampleCost, attemptCost), previous.LogStrengths);
    }

    protected virtual double Attempts(RunState state, Epoch epoch, bool sameSet)
    {
        var lanes = state.Settings.Lanes;
        var length = Math.Min(BlockSizes.LongestEpoch, 3.0 * (epoch.Start - epoch.SetSince));
        var most = state.Kind == InputKind.Feed && lanes > 1 ? 64 * lanes : AttemptsInEpoch;
        return Math.Clamp(length / epoch.AttemptCost, lanes, most);
    }

    private static int BlockSize(RunState state, Epoch epoch, double attempts)
    {
        var lanes = state.Settings.Lanes;
        var expected = Math.Min(attempts * epoch.AttemptCost, RunDecisions.ComparisonsLeft(state));
        var needed = Math.Min(expected, state.SamplesWanted * epoch.SampleCost);

        // Each lane leaves half a block unused at the epoch's end, unless it is the only one.
        var size = lanes == 1 ? Math.Max(4096, needed) : expected / (16 * lanes);
        size = Math.Min(size, epoch.AttemptCost * BlockSizes.MostSamples);
        return (int)Math.Clamp(size, 16, BlockSizes.InRoomOf(BlockSizes.Large, state));
    }
}
