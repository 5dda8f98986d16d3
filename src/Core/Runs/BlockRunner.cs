using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Coupling;
using DistributedSampler.Core.Methods.Forest;

namespace DistributedSampler.Core.Runs;

/// <summary>Does one block's task. The result depends on the task and the source alone.</summary>
internal static class BlockRunner
{
    public static BlockResult Run(BlockTask task, IComparisonSource source)
    {
        using var scratch = new Scratch();
        var block = source.Borrow(task.Cut.Start, task.Cut.Length, scratch);
        if (task.Epoch.Kind == EpochKind.WarmUp)
            return new BlockResult(task.Cut.Number, block.Count, block.Count, [], null, Count(task, block));

        var view = new EpochView(task.Epoch);
        var restricted = view.Restrict(block, task.Cut.ItemCount);
        var outcomes = new Outcomes(task);
        var (used, lane) =
            task.Epoch.Kind == EpochKind.Forest
                ? (PopCycles(task, restricted, outcomes, scratch), null)
                : Couple(
                    task,
                    restricted,
                    task.Settings.Lanes == 1 ? view.FirstNewcomer(block, task.Cut.ItemCount) : block.Count,
                    outcomes
                );
        var leftOut = view.CountLeftOut(restricted, used, task.Cut.ItemCount);
        var taken = task.Cut.CountsWhole ? block.Count : used;
        return new BlockResult(
            task.Cut.Number,
            taken,
            leftOut + taken - used,
            outcomes.ToArray(),
            lane,
            Count(task, block.Slice(0, taken))
        );
    }

    private static WinCounts Count(BlockTask task, Block block) =>
        task.Cut.Learn ? WinCounts.Of(block, task.Cut.ItemCount) : WinCounts.Empty;

    private static int PopCycles(BlockTask task, Block block, Outcomes outcomes, Scratch scratch)
    {
        var patience = ForestKernel.PatienceFor(task.Epoch.Items.Length);
        var kernel = new ForestKernel(new Weights(task.Epoch.LogWeights), patience, scratch);
        var dealer = new SeededDealer(task.Settings.Seed, task.Cut.Start);
        kernel.Deal(
            block,
            (int)Math.Clamp(Math.Round(task.Epoch.StopRate * block.Count), patience, patience + (2 * block.Count)),
            ref dealer
        );
        while (!outcomes.HasEnough && kernel.Attempt(ref dealer) is not ForestKernel.OutOfCards and var outcome)
            outcomes.Add(outcome);
        return block.Count;
    }

    private static (int Used, Lane? Lane) Couple(BlockTask task, Block block, int firstNewcomer, Outcomes outcomes)
    {
        var kernel = new CouplingKernel(
            new Weights(task.Epoch.LogWeights),
            rejectEarly: task.Settings.Method == Method.Cftp
        );
        var coins = new SeededCoins(task.Settings.Seed, task.Epoch.Number);
        var (attempt, labels, age, last) = task.Lane!;
        var running = labels.Length > 0;
        if (running)
            kernel.Resume(labels);

        var used = 0;
        while (used < block.Count && attempt < task.Epoch.Quota && !outcomes.HasEnough)
        {
            if (!running)
                kernel.Begin(attempt, coins);
            var steps = kernel.Advance(block, used, task.Cut.Start, coins);
            (used, age) = (used + steps, age + steps);
            last |= task.Cut.EndsEpoch || used > firstNewcomer;

            // An attempt that the block's end interrupts is carried on. Dropping it would favour quick outcomes.
            running = !kernel.HasCoalesced;
            if (running)
                break;

            outcomes.Add(kernel.End(attempt, coins));
            (attempt, age) = (last ? task.Epoch.Quota : attempt + task.Settings.Lanes, 0);
        }

        return (used, new Lane(attempt, running ? kernel.Labels.ToArray() : [], age, last));
    }

    private sealed class Outcomes(BlockTask task)
    {
        private readonly List<int> _outcomes = [];
        private long _samples;

        public bool HasEnough => _samples >= task.Cut.MaxSamples;

        public void Add(int index)
        {
            _outcomes.Add(index < 0 ? -1 : task.Epoch.Items[index]);
            _samples += index < 0 ? 0 : 1;
        }

        public int[] ToArray() => [.. _outcomes];
    }
}
