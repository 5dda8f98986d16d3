using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Planning;

namespace DistributedSampler.Node.Cli.Planning;

internal sealed class PlanCommand : Command
{
    private readonly Argument<string[]> _inputs;
    private readonly Flags _flags;

    public PlanCommand()
        : base(
            "plan",
            "Say how many draws the votes can give, what limits them, and whether they follow the model. "
                + "For a list of items, say how many questions a judge will get."
        )
    {
        _inputs = InputArgument.AddTo(this);
        _flags = new Flags(
            this,
            OutputOption.And([.. PlanRequest.Options, .. AskPlanRequest.Options, .. VerboseOption.Table.Definitions])
        );
        this.WithCommonOptions("count", "output", "verbose");
        this.WithExamples(
            "dsampler plan examples/votes.csv",
            "dsampler plan results.csv --min-comparisons 200 --count 100",
            "dsampler plan sim:valley,items=21 --rows 50000 --output json",
            "dsampler plan items.txt --count 3 --distinct"
        );
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var given = _flags.Given(parsed);
        var format = OutputOption.Table.Read(given);
        var paths = parsed.GetRequiredValue(_inputs);
        if (AskPlanRequest.IfMeant(paths, given) is { } meant)
            return PlanAsking(meant, format);

        try
        {
            return PlanSampling(paths, given, format);
        }
        catch (InvalidInputException error) when (!error.Fault.IsUsage)
        {
            if (AskPlanRequest.IfListed(paths, given) is not { } listed)
                throw;
            return PlanAsking(listed, format);
        }
    }

    private static int PlanAsking(AskPlanRequest request, OutputFormat format)
    {
        var plan = request.Run(FlagVocabulary.Tell);

        using var output = StandardOutput.Open();
        if (format == OutputFormat.Json)
            output.WriteJson(json => JsonSerializer.Serialize(json, plan, Json.Options));
        else if (format == OutputFormat.Csv)
            AskPlanText.WriteCsv(output, plan);
        else
            AskPlanText.Write(output, plan);
        return ExitCode.Done;
    }

    private static int PlanSampling(string[] paths, GivenOptions given, OutputFormat format)
    {
        using var notices = new HeldNotices();
        var request = PlanRequest.From(paths, given, notices.Add);
        var (items, assessment) = request.Run();

        using var output = StandardOutput.Open();
        if (format == OutputFormat.Json)
            output.WriteJson(json =>
                new PlanJson(json, items, FlagVocabulary.Instance).Write(assessment, request.Count)
            );
        else if (format == OutputFormat.Csv)
            PlanText.WriteCsv(output, assessment, request.Count);
        else
            new PlanText(items, VerboseOption.Table.Read(given)).Write(output, assessment, request.Count);
        return ExitCode.Done;
    }
}
