using System.CommandLine;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Fitting;

namespace DistributedSampler.Node.Cli;

internal sealed class FitCommand : Command
{
    private readonly Argument<string[]> _inputs;
    private readonly Flags _flags;

    public FitCommand()
        : base("fit", "Estimate the items' strengths, and list them as a leaderboard.")
    {
        _inputs = InputArgument.AddTo(this);
        _flags = new Flags(this, OutputOption.And(FitRequest.Options));
        this.WithExamples(
            "dsampler fit examples/votes.csv",
            "dsampler fit battles.parquet --scale elo --ties half --anchor gpt-4 --output csv",
            "dsampler fit results.csv --core --min-comparisons 50 --output json",
            "dsampler fit matches.csv --ties davidson --advantage",
            "dsampler fit battles.csv --ties half --feature length=len_a,len_b --feature-scale ratio --cluster voter",
            "dsampler fit games.xlsx --side-columns Us,Them --score-columns For,Against",
            "dsampler fit sim:complete,items=8 --rows 10000 --seed 1"
        );
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var given = _flags.Given(parsed);
        var format = OutputOption.Table.Read(given);
        var request = FitRequest.From(parsed.GetRequiredValue(_inputs), given, FlagVocabulary.Tell);
        var board = request.Run();

        var items = SafeText.Counted(board.Items.Count, "item");
        Console.Error.WriteLine($"Fitted {items} to {SafeText.Counted(board.Comparisons, "comparison")}.");
        foreach (var note in board.Notes())
            FlagVocabulary.Tell(note);

        // These outputs have no room for the terms.
        var hidesTerms = format == OutputFormat.Csv || (format != OutputFormat.Json && request.HeadToHead);
        if (hidesTerms && board.Terms.Count > 0)
            board.WriteTermsText(Console.Error);
        Write(board, format, request.HeadToHead);
        return board.Converged ? ExitCode.Done : ExitCode.Failure;
    }

    private static void Write(Leaderboard board, OutputFormat format, bool headToHead)
    {
        using var output = StandardOutput.Open();
        if (format == OutputFormat.Json)
            output.WriteJson(json => board.WriteJson(json, FlagVocabulary.Instance, headToHead));
        else if (format == OutputFormat.Csv && headToHead)
            board.WriteHeadToHeadCsv(output);
        else if (format == OutputFormat.Csv)
            board.WriteCsv(output);
        else if (headToHead)
            board.WriteHeadToHeadText(output);
        else
            board.WriteText(output);
    }
}
