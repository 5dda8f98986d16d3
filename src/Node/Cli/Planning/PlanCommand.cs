using System.CommandLine;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Planning;

namespace DistributedSampler.Node.Cli.Planning;

internal sealed class PlanCommand : Command
{
    private readonly Argument<string[]> _inputs;
    private readonly Flags _flags;

    public PlanCommand()
        : base(
            "plan",
            "Say how many samples the comparisons can give, what limits them, and whether they follow the model."
        )
    {
        _inputs = InputArgument.AddTo(this);
        _flags = new Flags(this, OutputOption.And(PlanRequest.Options));
        this.WithExamples(
            "dsampler plan examples/votes.csv",
            "dsampler plan results.csv --min-comparisons 200 --count 100",
            "dsampler plan sim:valley,items=21 --rows 50000 --output json"
        );
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var given = _flags.Given(parsed);
        var format = OutputOption.Table.Read(given);
        var request = PlanRequest.From(parsed.GetRequiredValue(_inputs), given, FlagVocabulary.Tell);
        var (items, assessment) = request.Run();

        using var output = StandardOutput.Open();
        if (format == OutputFormat.Json)
            output.WriteJson(json =>
                new PlanJson(json, items, FlagVocabulary.Instance).Write(assessment, request.Count)
            );
        else if (format == OutputFormat.Csv)
            PlanText.WriteCsv(output, assessment, request.Count);
        else
            new PlanText(items).Write(output, assessment, request.Count);
        return ExitCode.Done;
    }
}
