using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Planning;

internal static class PlanInput
{
    /// <summary>Reads as sampling does, and tests on the way whether the side listed first has an advantage.</summary>
    public static (Dataset Dataset, PositionBias? Position) Load(InputRequest input)
    {
        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        var sides = new WinsBySide(builder);
        input.ReadInto(sides, names);
        var dataset = builder.Build(input.Selection);

        var idOf = dataset.Items.Index().ToDictionary(item => item.Item, item => item.Index);
        int[] newIds = [.. names.All.Select(name => idOf.GetValueOrDefault(name, -1))];
        WinCounts Kept(WinCountsBuilder wins) => wins.Build(newIds.Length).Restrict(newIds, idOf.Count);
        return (dataset, PositionBias.Of(Kept(sides.ByFirst), Kept(sides.BySecond)));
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
