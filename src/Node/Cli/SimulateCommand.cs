using System.CommandLine;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Cli;

internal sealed class SimulateCommand : Command
{
    private readonly Argument<string> _spec = new("SPEC")
    {
        Description =
            "sim:DESIGN,items=N[,ratio=R][,set=K][,weights=A:B:C]. "
            + "DESIGN is complete, sparse, path, cycle, star, grid or valley.",
    };
    private readonly Option<string?> _truth = new("--truth")
    {
        Description = "Write the true probabilities here, as CSV, or as JSON if the name ends in .json.",
        HelpName = "FILE",
    };
    private readonly Flags _flags;

    public SimulateCommand()
        : base("simulate", "Write comparisons drawn from a known distribution, as CSV or JSON.")
    {
        Arguments.Add(_spec);
        _flags = new Flags(this, OutputOption.And(SimulationOptions.Table.Definitions));
        Options.Add(_truth);
        this.WithExamples(
            "dsampler simulate sim:complete,items=8 --rows 10000 --seed 1 > votes.csv",
            "dsampler simulate sim:complete,items=20,set=4 --rows 1e6 --truth truth.csv > choices.csv",
            "dsampler simulate sim:path,weights=0.6:0.3:0.1 --rows 5000 | dsampler fit -"
        );
        SetAction(Run);
    }

    private static void WriteTruth(Simulator simulator, string path)
    {
        var isJson = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        try
        {
            File.WriteAllText(path, SimulationWriter.Truth(simulator, isJson));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException($"--truth names a file that cannot be written: {error.Message}", error);
        }
    }

    private int Run(ParseResult parsed)
    {
        var given = _flags.Given(parsed);
        var isJson = OutputOption.Table.Read(given) == OutputFormat.Json;
        var options = SimulationOptions.Table.Read(given);
        var (simulator, blocks) = options.Start(parsed.GetRequiredValue(_spec), FlagVocabulary.Tell);
        if (parsed.GetValue(_truth) is { } path)
            WriteTruth(simulator, path);

        using var output = StandardOutput.Open();
        SimulationWriter.WriteRows(output, simulator, blocks, isJson);
        return ExitCode.Done;
    }
}
