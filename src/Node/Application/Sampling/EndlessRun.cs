using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Planning;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>A simulation never runs out, so settings that can give no sample would run for ever.</summary>
internal static class EndlessRun
{
    /// <summary>So many comparisons take a core about ten minutes.</summary>
    private const double OutOfReach = 1e11;

    private const int RowsForEachItem = 200;
    private const int MostMembers = 1 << 21;

    /// <summary>
    /// Refuses a run without a budget whose first sample is out of reach. The true strengths serve this alone.
    /// </summary>
    public static void Check(Simulator simulator, RunSpec spec)
    {
        if (spec.Settings.Budget is null && FindProblem(simulator, spec) is { } fault)
            throw fault.ToException();
    }

    private static Fault? FindProblem(Simulator simulator, RunSpec spec)
    {
        var settings = spec.Settings;
        var itemCount = simulator.Items.Length;
        var rows = Math.Min(RowsForEachItem * itemCount, MostMembers / simulator.Spec.SetSize);
        int[] items = spec.Chosen.Length > 0 ? spec.Chosen : [.. Enumerable.Range(0, itemCount)];
        var allCounts = WinCounts.Of(simulator.Read(0, rows), itemCount);
        var counts = allCounts.Restrict(ItemSet.IndexesOf(items, itemCount), items.Length);

        var showsEveryLink = rows == RowsForEachItem * itemCount && simulator.Spec.Design != Design.Complete;
        if (items.Length < 2 || (showsEveryLink && Components.Connected(counts).Any(group => group > 0)))
        {
            return Fault.Usage(
                $"{SelectionSetting.Items} must name at least two items that {simulator.Spec} links to each other."
            );
        }

        var logStrengths = Array.ConvertAll(items, item => simulator.LogProbabilities[item]);
        var cost = new CostModel(settings.Method, counts, rows, logStrengths).Best().SampleCost;
        if (cost >= OutOfReach)
            return TooDear(simulator, settings.Method);
        if (!settings.Method.Traits().HasLanes && settings.BlockSize is { } size && IsTooSmall(size, counts, rows))
        {
            return Fault.Usage(
                $"{RunSetting.BlockSize.To($"{size}")} is too small for forest, "
                    + $"which needs about {Findings.Rough(cost)} comparisons in one block for a sample.",
                "Raise it, or leave it out."
            );
        }

        return null;
    }

    private static Fault TooDear(Simulator simulator, Method method)
    {
        Phrase cheaper = "fewer items";
        var cheapest = MethodCatalog.DefaultFor(pairingsMayFollowResults: false);
        if (method != cheapest)
            cheaper = $"{RunSetting.Method.To(Words.Of(cheapest))} or {cheaper}";
        return Fault.Usage(
            $"By {Words.Of(method)}, one sample of {simulator.Spec} "
                + $"takes more than {Findings.Rough(OutOfReach)} comparisons.",
            $"Choose {cheaper}, or give a {RunSetting.Budget} to try all the same."
        );
    }

    /// <summary>A block gives a forest only if every item but one loses in it.</summary>
    private static bool IsTooSmall(int blockSize, WinCounts counts, int rows)
    {
        double LogChanceToLose(double losses) => Math.Log(1 - Math.Exp(-blockSize * Math.Max(1, losses) / rows));

        var logChanceOfForest = counts.Losses().Order().Skip(1).Sum(LogChanceToLose);
        return Math.Log(blockSize) - logChanceOfForest > Math.Log(OutOfReach / 1e4);
    }
}
