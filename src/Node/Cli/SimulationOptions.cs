using System.CommandLine;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Node.Cli;

/// <summary>The options that make an endless simulation finite and repeatable.</summary>
internal sealed class SimulationOptions
{
    private const int BlockSize = 1 << 14;

    private readonly Option<long?> _rows = Choices.Whole(
        "--rows",
        "How many comparisons to draw from a simulation.",
        0
    );
    private readonly Option<long?> _seed = Choices.Whole(
        "--seed",
        "The simulation's seed. Left out, one is picked and printed.",
        long.MinValue
    );

    public void AddTo(Command command)
    {
        command.Options.Add(_rows);
        command.Options.Add(_seed);
    }

    public (Simulator Simulator, IEnumerable<Block> Blocks) Start(ParseResult parsed, string spec)
    {
        var design = SimulationSpec.Parse(spec);
        var rows = parsed.GetValue(_rows)
            ?? throw new UsageException(
                "A simulation never ends by itself. Say how many comparisons to draw with --rows N."
            );
        if (parsed.GetValue(_seed) is not { } seed)
            Console.Error.WriteLine($"{design}: seed {seed = Random.Shared.Next()}");
        var simulator = new Simulator(design, seed);
        return (simulator, Blocks(simulator, rows));
    }

    private static IEnumerable<Block> Blocks(Simulator simulator, long rows)
    {
        for (var start = 0L; start < rows; start += BlockSize)
            yield return simulator.Read(start, (int)Math.Min(BlockSize, rows - start));
    }
}
