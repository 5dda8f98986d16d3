using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Tests.Runs;

/// <summary>
/// Inputs that follow the model but that the simulator does not make, and ways to drive a run over them.
/// </summary>
internal static class Scenarios
{
    /// <summary>
    /// Each row shows the set that <paramref name="schedule"/> picks, given the row's number and the last winner.
    /// </summary>
    public static Block Choices(double[] truth, int rows, Func<int, int, int[]> schedule)
    {
        var random = Xoshiro.For(1, Purpose.Simulation);
        var block = new BlockBuilder(rows);
        for (int row = 0, winner = 0; row < rows; row++)
        {
            var set = schedule(row, winner);
            winner = Ranked(set, truth, ref random)[0];
            block.Add(set.WonBy(winner));
        }

        return block.Build();
    }

    public static ComparisonTable Rankings(double[] truth, int rows, int seed, params int[][] sets)
    {
        var random = Xoshiro.For(seed, Purpose.Simulation);
        var block = Make.Block(
            Enumerable.Range(0, rows).Select(row => Ranked(sets[row % sets.Length], truth, ref random))
        );
        return new ComparisonTable(truth.Length, block, IsRanking: [.. Enumerable.Repeat(true, rows)]);
    }

    /// <summary>
    /// Drives a run as <see cref="SequentialRun"/> does, and gives each batch with the epoch that released it.
    /// </summary>
    /// <param name="state">The run, which is updated.</param>
    /// <param name="source">Its comparisons.</param>
    /// <param name="alter">Changes each planned epoch.</param>
    public static List<(Epoch Epoch, int[] Items)> Drive(
        ref RunState state,
        IComparisonSource source,
        Func<Epoch, Epoch>? alter = null
    )
    {
        var batches = new List<(Epoch, int[])>();
        while (NextEvent(state, source, alter ?? (epoch => epoch)) is { } next)
        {
            (state, var released) = state.Apply(next);
            if (released is not null)
                batches.Add((state.Epoch!, released.Items));
        }

        return batches;
    }

    private static RunEvent? NextEvent(RunState state, IComparisonSource source, Func<Epoch, Epoch> alter)
    {
        if (RunDecisions.Next(state) is { } decided)
            return decided;
        if (RunDecisions.NeedsPlan(state))
            return new EpochPlanned(alter(EpochPlanner.Plan(state)));
        if (state.Pending.IsEmpty)
            return null;
        return new BlockCommitted(BlockRunner.Run(state.TaskFor(state.Pending[0]), source));
    }

    /// <summary>
    /// Items ring after exponential times with their strengths as rates, which gives a Plackett-Luce ranking.
    /// </summary>
    private static int[] Ranked(int[] set, double[] truth, ref Xoshiro random)
    {
        var times = new double[set.Length];
        var ranking = set.ToArray();
        for (var i = 0; i < set.Length; i++)
            times[i] = -Math.Log(1 - random.NextUnit()) / truth[set[i]];
        Array.Sort(times, ranking);
        return ranking;
    }
}
