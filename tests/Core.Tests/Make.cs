using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Core.Tests;

/// <summary>Short ways to make inputs.</summary>
internal static class Make
{
    public static Simulator Simulator(string spec, long seed = 1) => new(SimulationSpec.Parse($"sim:{spec}"), seed);

    public static double[] Truth(this Simulator simulator) => [.. simulator.LogProbabilities.Select(Math.Exp)];

    public static WinCounts Counts(this Simulator simulator, int rows) =>
        WinCounts.Of(simulator.Read(0, rows), simulator.Spec.ItemCount);

    public static ComparisonTable Table(this Simulator simulator, int rows) =>
        new(simulator.Spec.ItemCount, simulator.Read(0, rows));

    public static Block Block(IEnumerable<int[]> rows)
    {
        var block = new BlockBuilder();
        foreach (var row in rows)
            block.Add(row);
        return block.Build();
    }

    public static WinCounts Counts(int itemCount, params (int[] Row, double Count)[] rows) =>
        WinCounts.Of(Block(rows.Select(row => row.Row)), [.. rows.Select(row => row.Count)], itemCount);

    public static int[][] Rows(this Block block) =>
        [.. Enumerable.Range(0, block.Count).Select(row => block[row].ToArray())];

    public static SequentialRun Run(this Simulator simulator, RunSettings settings) =>
        SequentialRun.OfEndless(simulator, simulator.Spec.ItemCount, settings);

    /// <summary>Deals a block, and gives the outcome of every attempt until the cards run out.</summary>
    public static List<int> PlayOut<TDealer>(this ForestKernel kernel, Block block, int stopCards, TDealer dealer)
        where TDealer : IDealer
    {
        kernel.Deal(block, stopCards, ref dealer);
        var outcomes = new List<int>();
        while (true)
        {
            var outcome = kernel.Attempt(ref dealer);
            if (outcome == ForestKernel.OutOfCards)
                return outcomes;
            outcomes.Add(outcome);
        }
    }

    /// <summary>The set with the given member moved to the front, as its winner.</summary>
    public static int[] WonBy(this int[] set, int winner) => [winner, .. set.Where(item => item != winner)];
}
