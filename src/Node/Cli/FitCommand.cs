using System.CommandLine;
using DistributedSampler.Core;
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
            "dsampler fit battles.csv --where language=English --since 2025 --half-life 90 --by category",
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
        var fit = request.Run();

        var items = SafeText.Counted(fit.Board.Items.Count, "item");
        Console.Error.WriteLine($"Fitted {items} to {SafeText.Counted(fit.Board.Comparisons, "comparison")}.");
        if (fit.Board.Errors.Kind != ErrorKind.Model)
            Console.Error.WriteLine(Describe(fit.Board.Errors));

        // These outputs have no room for the terms.
        var hidesTerms = format == OutputFormat.Csv || (format != OutputFormat.Json && request.HeadToHead);
        Tell(fit.Board.Notes(), hidesTerms ? fit.Board : null, place: null);
        foreach (var slice in fit.By?.Slices ?? [])
            Tell(slice.Notes(), hidesTerms ? slice.Board : null, SafeText.ForTerminal(fit.By!.LabelOf(slice)));

        Write(fit, format, request.HeadToHead);
        return fit.Converged ? ExitCode.Done : ExitCode.Failure;
    }

    private static string Describe(ErrorMethod errors)
    {
        var units = errors.Clusters is { } clusters ? SafeText.Counted(clusters, "cluster") : "the comparisons";
        if (errors.Rounds is not { } rounds)
            return $"The errors are sandwich errors over {units}.";
        return $"The errors come from {SafeText.Counted(rounds, "resample")} of {units}, with seed {errors.Seed}.";
    }

    private static void Tell(List<Fault> notes, Leaderboard? withTerms, string? place)
    {
        foreach (var note in notes)
            FlagVocabulary.Tell(note with { Place = place });
        if (withTerms is not { Terms.Count: > 0 })
            return;
        if (place is not null)
            Console.Error.WriteLine(place + ":");
        withTerms.WriteTermsText(Console.Error);
    }

    private static void Write(FittedBoards fit, OutputFormat format, bool headToHead)
    {
        var board = fit.Board;
        using var output = StandardOutput.Open();
        if (format == OutputFormat.Json)
            output.WriteJson(fit.ToBody(FlagVocabulary.Instance, headToHead).WriteJson);
        else if (fit.By is not null && format == OutputFormat.Csv)
            fit.By.WriteCsv(board, headToHead, output);
        else if (fit.By is not null)
            fit.By.WriteText(board, headToHead, output);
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
