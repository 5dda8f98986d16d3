using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Inputs;

/// <summary>What makes an endless simulation finite and repeatable.</summary>
internal sealed record SimulationOptions(long? Rows = null, long? Seed = null)
{
    public static readonly Setting RowsSetting = new("rows");

    private const int BlockSize = 1 << 14;

    public static OptionTable<SimulationOptions> Table { get; } =
        new OptionTable<SimulationOptions>(new())
            .Whole(
                RowsSetting,
                "How many comparisons to draw from a simulation.",
                (0, long.MaxValue),
                (options, rows) => options with { Rows = rows }
            )
            .Whole(
                RunSetting.Seed,
                "The seed of a simulation, or of a bootstrap.",
                (long.MinValue, long.MaxValue),
                (options, seed) => options with { Seed = seed }
            );

    public static IEnumerable<Block> Blocks(IComparisonSource simulator, long rows)
    {
        for (var start = 0L; start < rows; start += BlockSize)
            yield return simulator.Read(start, (int)Math.Min(BlockSize, rows - start));
    }

    /// <param name="spec">The simulation.</param>
    /// <param name="notify">Hears the seed, if one had to be picked.</param>
    public (Simulator Simulator, IEnumerable<Block> Blocks) Start(string spec, Action<Fault>? notify)
    {
        var design = SimulationSpec.Parse(spec);
        if (Rows is not { } rows)
        {
            throw Fault
                .Usage(
                    "A simulation never ends by itself.",
                    $"Say how many comparisons to draw with {RowsSetting.To("N")}."
                )
                .ToException();
        }

        var seed = Seed ?? Random.Shared.Next();
        if (Seed is null)
            notify?.Invoke(new Fault($"seed {seed}") { Place = design.ToString() });
        var simulator = new Simulator(design, seed);
        return (simulator, Blocks(simulator, rows));
    }
}
