using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Cli.Planning;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>A simulation never runs out, so settings that can give no sample would keep the command silent for ever.</summary>
internal static class EndlessRun
{
    /// <summary>So many comparisons take a core about ten minutes.</summary>
    private const double OutOfReach = 1e11;

    private const int RowsForEachItem = 200;
    private const int MostMembers = 1 << 21;

    /// <summary>Refuses a run without a budget whose first sample is out of reach. The true strengths serve this prediction alone.</summary>
    public static void Check(Simulator simulator, RunSpec spec)
    {
        var (settings, n) = (spec.Settings, simulator.Items.Length);
        if (settings.Budget is not null)
            return;

        var rows = Math.Min(RowsForEachItem * n, MostMembers / simulator.Read(0, 1)[0].Length);
        int[] items = spec.Chosen.Length > 0 ? spec.Chosen : [.. Enumerable.Range(0, n)];
        var counts = WinCounts.Of(simulator.Read(0, rows), n).Restrict(EpochView.IndexesOf(items, n), items.Length);
        var showsEveryLink = rows == RowsForEachItem * n && simulator.Spec.Design != Design.Complete;
        if (items.Length < 2 || (showsEveryLink && Components.Connected(counts).Any(group => group > 0)))
            throw new UsageException(
                $"--items must name at least two items that {simulator.Spec} links to each other."
            );

        var cost = new CostModel(
            settings.Method,
            counts,
            rows,
            [.. items.Select(item => simulator.LogProbabilities[item])]
        )
            .Best()
            .SampleCost;
        if (cost >= OutOfReach)
        {
            throw new UsageException(
                $"By {Words.Of(settings.Method)}, one sample of {simulator.Spec} takes more than {PlanText.Rough(OutOfReach)} comparisons. "
                    + $"Choose {(settings.Method == Method.Forest ? "fewer items" : "--method forest or fewer items")}, or give a --budget to try all the same."
            );
        }

        // A block gives a forest only if every item but one loses in it.
        if (
            settings is { Method: Method.Forest, BlockSize: { } size }
            && Math.Log(size)
                - counts
                    .Losses()
                    .Order()
                    .Skip(1)
                    .Sum(losses => Math.Log(1 - Math.Exp(-size * Math.Max(1, losses) / rows)))
                > Math.Log(OutOfReach / 1e4)
        )
        {
            throw new UsageException(
                $"--block-size {size} is too small for forest, which needs about {PlanText.Rough(cost)} comparisons in one block for a sample. Raise it, or leave it out."
            );
        }
    }
}
