using System.CommandLine;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;

namespace DistributedSampler.Node.Cli.Planning;

internal static class PlanInput
{
    /// <summary>Reads the inputs as sampling does, and tests on the way whether the side listed first has an advantage.</summary>
    public static (Dataset Dataset, PositionBias? Position) Load(
        InputOptions input,
        ParseResult parsed,
        CancellationToken cancel = default
    )
    {
        var (selection, names, byFirst, bySecond) = (
            input.Selection(parsed),
            new ItemNames(),
            new WinCountsBuilder(),
            new WinCountsBuilder()
        );
        void OnSides(int first, int second, double share, double count)
        {
            if (first != second && share == 1)
                byFirst.AddPair(first, second, count);
            else if (first != second && share == 0)
                bySecond.AddPair(second, first, count);
        }

        var builder = new DatasetBuilder(names);
        input.Read(
            parsed,
            input.ReadOptions(parsed) with
            {
                ReadsToEnd = true,
                OnSides = OnSides,
            },
            names,
            builder,
            cancel
        );
        var dataset = builder.Build(selection);

        var newIds = dataset.Items.Index().ToDictionary(item => item.Item, item => item.Index);
        int[] map = [.. names.All.Select(name => newIds.GetValueOrDefault(name, -1))];
        return (
            dataset,
            PositionBias.Of(
                byFirst.Build(map.Length).Restrict(map, newIds.Count),
                bySecond.Build(map.Length).Restrict(map, newIds.Count)
            )
        );
    }
}
