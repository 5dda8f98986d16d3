using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Planning;

internal static class PlanInput
{
    /// <summary>Reads as sampling does, and tests on the way whether the side listed first has an advantage.</summary>
    public static (Dataset Dataset, PositionBias? Position) Load(InputRequest input, AdviceRecorder? recorder = null)
    {
        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        var sides = new WinsBySide(builder);
        if (recorder is null)
            input.ReadInto(sides, names);
        else
            recorder.Read(input, sides, names);
        var dataset = input.BuildDataset(builder, sides, names);
        return (dataset, dataset.Sides is { } wins ? PositionBias.Of(wins.ByFirst, wins.BySecond) : null);
    }

    /// <summary>Refuses an input that leaves nothing to do what <paramref name="purpose"/> says.</summary>
    public static void RequireComparisons(Dataset dataset, string purpose)
    {
        if (dataset.Table.Rows.Count > 0)
            return;
        throw new Fault(
            $"There is nothing to {purpose}: the input holds no decided comparison among the items.",
            "Give a header and rows, such as winner,loser and a,b."
        ).ToException();
    }
}
