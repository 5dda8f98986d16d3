using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Node.Cli;

internal sealed class SimulateCommand
{
    private readonly Argument<string> _spec = new("SPEC")
    {
        Description =
            "sim:DESIGN,items=N[,ratio=R][,set=K][,weights=A:B:C]. DESIGN is complete, sparse, path, cycle, star, grid or valley.",
    };

    private readonly SimulationOptions _simulation = new();
    private readonly Option<string?> _truth = new("--truth")
    {
        Description = "Write the true probabilities here, as CSV, or as JSON if the name ends in .json.",
        HelpName = "FILE",
    };
    private readonly Option<OutputFormat> _output = OutputOption.Create();

    public static Command Create()
    {
        var simulate = new SimulateCommand();
        var command = new Command("simulate", "Write comparisons drawn from a known distribution, as CSV or JSON.")
        {
            simulate._spec,
        };
        simulate._simulation.AddTo(command);
        command.Options.Add(simulate._truth);
        command.Options.Add(simulate._output);
        command.SetAction(simulate.Run);
        return command.WithExamples(
            "dsampler simulate sim:complete,items=8 --rows 10000 --seed 1 > votes.csv",
            "dsampler simulate sim:complete,items=20,set=4 --rows 1e6 --truth truth.csv > choices.csv",
            "dsampler simulate sim:path,weights=0.6:0.3:0.1 --rows 5000 | dsampler fit -"
        );
    }

    private int Run(ParseResult parsed)
    {
        var (simulator, blocks) = _simulation.Start(parsed, parsed.GetRequiredValue(_spec));
        if (parsed.GetValue(_truth) is { } path)
            WriteTruth(simulator, path);

        var (isJson, isPairs) = (parsed.GetValue(_output) == OutputFormat.Json, simulator.Spec.SetSize == 2);
        var (first, open, afterWinner, betweenLosers, close, between, last) =
            !isJson ? (isPairs ? "winner,loser\n" : "winner,losers\n", "", ",", "|", "\n", "", "")
            : isPairs ? ("[", "\n{\"winner\": \"", "\", \"loser\": \"", "", "\"}", ",", "\n]\n")
            : ("[", "\n{\"winner\": \"", "\", \"losers\": [\"", "\", \"", "\"]}", ",", "\n]\n");

        // A simulator's names need no quoting or escaping.
        using var output = StandardOutput.Open();
        output.Write(first);
        var (names, lead) = (simulator.Items, "");
        foreach (var block in blocks)
        {
            for (var row = 0; row < block.Count; row++, lead = between)
            {
                var set = block[row];
                output.Write(lead);
                for (var place = 0; place < set.Length; place++)
                {
                    output.Write(
                        place == 0 ? open
                        : place == 1 ? afterWinner
                        : betweenLosers
                    );
                    output.Write(names[set[place]]);
                }

                output.Write(close);
            }
        }

        output.Write(last);
        return ExitCode.Done;
    }

    private static void WriteTruth(Simulator simulator, string path)
    {
        var mean = simulator.LogProbabilities.Average();
        var rows = simulator.Items.Zip(simulator.LogProbabilities, (item, log) => new
            {
                item,
                probability = Math.Exp(log),
                log_strength = log - mean,
            });
        try
        {
            File.WriteAllText(
                path,
                path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
                    ? JsonSerializer.Serialize(new { items = rows }) + "\n"
                    : "item,probability,log_strength\n"
                        + string.Concat(rows.Select(row => $"{row.item},{row.probability},{row.log_strength}\n"))
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException($"--truth names a file that cannot be written: {error.Message}", error);
        }
    }
}
