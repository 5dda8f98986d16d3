using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Planning;

/// <summary>Says what some inputs can give, before any of them is spent on samples.</summary>
/// <param name="Input">The comparisons.</param>
/// <param name="Count">A number of samples whose cost is wanted.</param>
internal sealed record PlanRequest(InputRequest Input, long? Count)
{
    private static readonly SimulationOptions DefaultSimulation = new(Rows: 1_000_000, Seed: 1);

    private static readonly OptionTable<long?> CountTable = new OptionTable<long?>(null).Whole(
        RunSetting.Count,
        "Also say how many comparisons so many samples would take.",
        (1, long.MaxValue),
        (_, count) => count
    );

    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [.. CountTable.Definitions, .. SimulationOptions.Table.Definitions.Select(WithDefault), .. InputRequest.Options];

    public static PlanRequest From(IReadOnlyList<string> paths, GivenOptions given, Action<Fault> notify)
    {
        var (rows, seed) = SimulationOptions.Table.Read(given);
        var simulation = new SimulationOptions(rows ?? DefaultSimulation.Rows, seed ?? DefaultSimulation.Seed);
        var input = InputRequest.From(paths, given, notify) with { Simulation = simulation };
        return new PlanRequest(input, CountTable.Read(given));
    }

    public (IReadOnlyList<string> Items, Assessment Assessment) Run()
    {
        var recorder = new AdviceRecorder();
        var (dataset, position) = PlanInput.Load(Input, recorder);
        PlanInput.RequireComparisons(dataset, "plan for");
        var assessment = Assessment.Of(dataset.Table) with { Position = position };
        return (dataset.Items, recorder.Advise(assessment, dataset.Items));
    }

    private static OptionDefinition WithDefault(OptionDefinition option)
    {
        var value = option.Setting == RunSetting.Seed ? DefaultSimulation.Seed : DefaultSimulation.Rows;
        return option with { Description = $"{option.Description} [default: {value}]" };
    }
}
