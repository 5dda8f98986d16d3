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
        var byFirst = new WinCountsBuilder();
        var bySecond = new WinCountsBuilder();
        void OnSides(int first, int second, double share, double count)
        {
            if (first != second && share == 1)
                byFirst.AddPair(first, second, count);
            else if (first != second && share == 0)
                bySecond.AddPair(second, first, count);
        }

        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        input = input with { Reading = input.Reading with { OnSides = OnSides } };
        input.ReadInto(builder, names);
        var dataset = builder.Build(input.Selection);

        var idOf = dataset.Items.Index().ToDictionary(item => item.Item, item => item.Index);
        int[] newIds = [.. names.All.Select(name => idOf.GetValueOrDefault(name, -1))];
        WinCounts Kept(WinCountsBuilder wins) => wins.Build(newIds.Length).Restrict(newIds, idOf.Count);
        return (dataset, PositionBias.Of(Kept(byFirst), Kept(bySecond)));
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
