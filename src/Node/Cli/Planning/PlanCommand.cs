using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Diagnostics;

namespace DistributedSampler.Node.Cli.Planning;

internal sealed class PlanCommand : Command
{
    private const long SimulatedRows = 1_000_000;

    private readonly InputOptions _input = new();
    private readonly Option<OutputFormat> _output = OutputOption.Create();
    private readonly Option<long?> _count = Choices.Whole(
        "--count",
        "Also say how many comparisons so many samples would take.",
        1
    );

    public PlanCommand()
        : base(
            "plan",
            "Say how many samples the comparisons can give, what limits them, and whether they follow the model."
        )
    {
        Options.Add(_count);
        Options.Add(_output);
        _input.AddSimulationTo(this);
        _input.AddTo(this);
        SetDefault("--rows", SimulatedRows);
        SetDefault("--seed", 1);
        this.WithExamples(
            "dsampler plan examples/votes.csv",
            "dsampler plan results.csv --min-comparisons 200 --count 100",
            "dsampler plan sim:valley,items=21 --rows 50000 --output json"
        );
        SetAction(Run);
    }

    private void SetDefault(string name, long value) =>
        Options.OfType<Option<long?>>().Single(option => option.Name == name).DefaultValueFactory = _ => value;

    private int Run(ParseResult parsed)
    {
        var (dataset, position) = PlanInput.Load(_input, parsed);
        if (dataset.Table.Rows.Count == 0)
            throw new InvalidInputException(
                "There is nothing to plan for: the input holds no decided comparison among the items. Give a header and rows, such as winner,loser and a,b."
            );

        var (plan, count) = (Assessment.Of(dataset.Table) with { Position = position }, parsed.GetValue(_count));
        using var output = StandardOutput.Open();
        switch (parsed.GetValue(_output))
        {
            case OutputFormat.Json:
                using (var json = new Utf8JsonWriter(output.BaseStream, new JsonWriterOptions { Indented = true }))
                    new PlanJson(json, dataset.Items).Write(plan, count);
                output.WriteLine();
                break;
            case OutputFormat.Csv:
                PlanText.WriteCsv(output, plan, count);
                break;
            default:
                new PlanText(dataset.Items).Write(output, plan, count);
                break;
        }

        return ExitCode.Done;
    }
}
