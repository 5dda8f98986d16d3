using BenchmarkDotNet.Attributes;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Coupling;
using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Benchmarks;

/// <summary>
/// Each kernel over one packed block, from its set-up to its last attempt, beside a pass that only counts wins.
/// </summary>
public class Kernels
{
    public const int Pairs = 1 << 20;

    private const int Items = 64;

    private readonly Block _block;
    private readonly Tuned _coupling;
    private readonly Tuned _scaledCoupling;
    private readonly Tuned _forest;
    private readonly Tuned _scaledForest;

    public Kernels()
    {
        var simulator = new Simulator(SimulationSpec.Parse($"sim:complete,items={Items}"), seed: 1);
        _block = simulator.Read(0, Pairs);
        var counts = WinCounts.Of(simulator.Read(Pairs, Pairs), Items);
        CostModel Model(Method method) => new(method, counts, Pairs, simulator.LogProbabilities);
        _coupling = Model(Method.Cftp).Best();
        _scaledCoupling = Model(Method.Cftp).At(gamma: 1);
        _forest = Model(Method.Forest).Best();
        _scaledForest = Model(Method.Forest).At(gamma: 1);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Pairs)]
    public int[] CountWins()
    {
        var wins = new int[Items];
        foreach (var pair in Pair.All(_block.Members))
            wins[pair.Winner]++;
        return wins;
    }

    [Benchmark(OperationsPerInvoke = Pairs)]
    public int Coupling() => Couple(_coupling);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public int CouplingScaled() => Couple(_scaledCoupling);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public int Forest() => PopCycles(_forest);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public int ForestScaled() => PopCycles(_scaledForest);

    private int Couple(Tuned tuned)
    {
        var kernel = new CouplingKernel(new Weights(tuned.LogWeights), rejectEarly: true);
        var coins = new SeededCoins(1, 0);
        var samples = 0;
        for (int used = 0, attempt = 0; used < Pairs; attempt++)
        {
            kernel.Begin(attempt, coins);
            used += kernel.Advance(_block, used, 0, coins);
            samples += kernel.HasCoalesced && kernel.End(attempt, coins) >= 0 ? 1 : 0;
        }

        return samples;
    }

    private int PopCycles(Tuned tuned)
    {
        using var scratch = new Scratch();
        var kernel = new ForestKernel(
            new Weights(tuned.LogWeights),
            ForestTuner.Patience,
            ForestVersion.Second,
            scratch
        );
        var dealer = new SeededDealer(1, 0);
        kernel.Deal(_block, (int)(tuned.StopRate * Pairs), ref dealer);
        var samples = 0;
        while (true)
        {
            var outcome = kernel.Attempt(ref dealer);
            if (outcome == ForestKernel.OutOfCards)
                return samples;
            samples += outcome >= 0 ? 1 : 0;
        }
    }
}
