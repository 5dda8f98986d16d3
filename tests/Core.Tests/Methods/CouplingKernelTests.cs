using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Coupling;
using DistributedSampler.Core.Methods.Forest;

namespace DistributedSampler.Core.Tests.Methods;

public sealed class CouplingKernelTests
{
    private static readonly double[] Truth = [0.4, 0.1, 0.3, 0.2];

    public static TheoryData<string, double[], bool> Cases()
    {
        var cases = new TheoryData<string, double[], bool>();
        foreach (var schedule in new[] { "random path", "mixed sets in turn", "winner stays on" })
        {
            cases.Add(schedule, [1, 1, 1, 1], false);
            cases.Add(schedule, [0.1, 0.5, 0.15, 0.25], false);
            cases.Add(schedule, [0.3, 1, 0.2, 0.7], true);
        }

        return cases;
    }

    /// <summary>
    /// Carries the probability of every labelling through every step of the real kernel, until next to none is left.
    /// </summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_outcome_together_gives_the_true_law(string schedule, double[] weights, bool rejectEarly)
    {
        var kernel = new CouplingKernel(new Weights([.. weights.Select(weight => Math.Log(weight))]), rejectEarly);
        var accepted = new double[Truth.Length];
        var moves = new Dictionary<State, (State, double)[]>();
        var open = AllChoices
            .Of(coins =>
            {
                kernel.Begin(0, coins);
                return Settle(kernel, coins, turn: 0, winner: 0);
            })
            .ToArray();

        while (open.Sum(state => state.Probability) > 1e-13)
        {
            var next = new Dictionary<State, double>();
            foreach (var (state, mass) in open)
            {
                if (state.Sample >= 0)
                    accepted[state.Sample.Value] += mass;
                else if (state.Sample is null && !moves.ContainsKey(state))
                    moves[state] = [.. AllChoices.Of(coins => Move(kernel, schedule, state, coins))];
                foreach (var (after, chance) in moves.GetValueOrDefault(state, []))
                    next[after] = next.GetValueOrDefault(after) + (mass * chance);
            }

            open = [.. next.Select(state => (state.Key, state.Value))];
        }

        Assert.Equal(Truth, accepted.Select(mass => mass / accepted.Sum()), (first, second) =>
            Math.Abs(first - second) < 1e-11
        );
        Assert.Equal(1 / Truth.Select((mass, item) => mass / weights[item]).Sum(), accepted.Sum(), 1e-11);
    }

    /// <summary>Blocks of 1 compare every step. Long blocks also take the strides, which begin at 24 items.</summary>
    [Theory]
    [InlineData("complete,items=6", 0.0, 1)]
    [InlineData("valley,items=7", 1.0, 1)]
    [InlineData("complete,items=9,set=4", 0.5, 1)]
    [InlineData("complete,items=9,set=4", 0.0, 37)]
    [InlineData("complete,items=30", 0.0, 1_000)]
    [InlineData("complete,items=30", 0.7, 1_000)]
    [InlineData("star,items=2", 400.0, 37)]
    public void The_kernel_agrees_with_the_listing_in_the_paper(string spec, double gamma, int blockSize)
    {
        var simulator = Make.Simulator(spec);
        var logs = simulator.LogProbabilities.Select(log => gamma * (log - simulator.LogProbabilities.Min())).ToArray();
        logs = [.. logs.Select(log => log - logs.Max())];
        var coins = new SeededCoins(5, 0);
        var position = 0L;
        for (var attempt = 0; attempt < 40; attempt++)
        {
            var kernel = new CouplingKernel(new Weights(logs), rejectEarly: false);
            kernel.Begin(attempt, coins);
            int[] f = [.. Enumerable.Range(0, logs.Length)];
            while (!kernel.HasCoalesced)
            {
                var block = simulator.Read(position, blockSize);
                var used = kernel.Advance(block, 0, position, coins);
                var steps = 0;
                for (; steps < block.Count && f.Distinct().Count() > 1; steps++)
                    f = Listing(f, block[steps].ToArray(), logs, position++, coins);
                Assert.Equal(steps, used);
                Assert.Equal(f, kernel.Labels.ToArray());
            }

            var isAccepted = coins.Accept(attempt, f[0], Math.Exp(logs[f[0]]));
            Assert.Equal(isAccepted ? f[0] : CouplingKernel.Rejected, kernel.End(attempt, coins));
        }
    }

    [Theory]
    [InlineData("complete,items=64")]
    [InlineData("complete,items=16,set=3")]
    public void Neither_kernel_allocates_for_each_comparison(string spec)
    {
        var simulator = Make.Simulator(spec);
        var block = simulator.Read(0, 100_000);
        var weights = new Weights([.. simulator.LogProbabilities.Select(log => log / 2)]);
        var coupling = new CouplingKernel(weights, rejectEarly: true);
        var coins = new SeededCoins(1, 0);
        var forest = new ForestKernel(weights, 4, ForestVersion.Second);
        var dealer = new SeededDealer(1, 0);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (int used = 0, attempt = 0; used < block.Count; attempt++)
            {
                coupling.Begin(attempt, coins);
                used += coupling.Advance(block, used, 0, coins);
            }

            forest.Deal(block, 5_000, ref dealer);
            while (forest.Attempt(ref dealer) != ForestKernel.OutOfCards)
                continue;
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.InRange(Allocated(), 0, 10_000);
    }

    /// <summary>
    /// One pass of the loop in Algorithm 2, and in its form for sets: F_t from F_(t+1), item by item.
    /// </summary>
    private static int[] Listing(int[] later, int[] set, double[] logP, long t, SeededCoins coins)
    {
        var f = new int[later.Length];
        var w = set[0];
        for (var x = 0; x < f.Length; x++)
        {
            if (!set.Contains(x) || x == w)
            {
                f[x] = later[x];
                continue;
            }

            var chance = Math.Min(Math.Exp(logP[x] - logP[w]), 1);
            f[x] = coins.Step(t, Array.IndexOf(set, x) - 1, chance, 1) ? later[w] : later[x];
        }

        return f;
    }

    private static State Move(CouplingKernel kernel, string schedule, State state, AllChoices coins)
    {
        int[] set = schedule switch
        {
            "random path" => [.. Enumerable.Range(coins.Below(3), 2)],
            "mixed sets in turn" => new int[][] { [0, 1, 2], [2, 3], [0, 1, 2, 3] }[state.Turn],
            _ => [state.Winner, (state.Winner + 1 + state.Turn) % 4],
        };
        var comparison = coins.Compare(set, Truth);
        kernel.Resume([.. state.Labels.Select(label => label - '0')]);
        kernel.Advance(set.Length == 2 ? Block.OfPairs(comparison) : Make.Block([comparison]), 0, 0, coins);
        return schedule == "random path"
            ? Settle(kernel, coins, 0, 0)
            : Settle(kernel, coins, (state.Turn + 1) % 3, comparison[0]);
    }

    private static State Settle(CouplingKernel kernel, AllChoices coins, int turn, int winner) =>
        new(string.Concat(kernel.Labels.ToArray()), turn, winner, kernel.HasCoalesced ? kernel.End(0, coins) : null);

    private sealed record State(string Labels, int Turn, int Winner, int? Sample);
}
