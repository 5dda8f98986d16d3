using System.CommandLine;
using DistributedSampler.Core;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Planning;

namespace DistributedSampler.Node.Cli;

internal sealed class FitCommand : Command
{
    private readonly Argument<string[]> _inputs;
    private readonly Flags _flags;

    public FitCommand()
        : base("fit", "Rank the items by their strength, with intervals.")
    {
        _inputs = InputArgument.AddTo(this);
        _flags = new Flags(this, OutputOption.And([.. FitRequest.Options, .. VerboseOption.Table.Definitions]));
        this.WithCommonOptions("output", "scale", "anchor", "ties", "advantage", "by", "head-to-head");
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
        using var notices = new HeldNotices();
        var request = FitRequest.From(parsed.GetRequiredValue(_inputs), given, notices.Add);
        var fit = request.Run();
        try
        {
            Write(fit, format, request.HeadToHead);
        }
        finally
        {
            // A reader that leaves early, as head does, has still seen values that these notes qualify.
            var hidesTerms = format == OutputFormat.Csv || (format != OutputFormat.Json && request.HeadToHead);
            Summarize(fit, hidesTerms, VerboseOption.Table.Read(given));
        }

        return fit.Converged ? ExitCode.Done : ExitCode.Failure;
    }

    private static void Summarize(FittedBoards fit, bool hidesTerms, bool verbose)
    {
        var items = SafeText.Counted(fit.Board.Items.Count, "item");
        Console.Error.WriteLine($"Fitted {items} to {SafeText.Counted(fit.Board.Comparisons, "comparison")}.");
        if (fit.Board.Errors.Kind != ErrorKind.Model)
            Console.Error.WriteLine(Describe(fit.Board.Errors));
        if (verbose)
            Console.Error.WriteLine(Describe(fit.ModelTest));

        Tell(fit.Board.Notes(), hidesTerms ? fit.Board : null, place: null);
        foreach (var slice in fit.By?.Slices ?? [])
            Tell(slice.Notes(), hidesTerms ? slice.Board : null, SafeText.ForTerminal(fit.By!.LabelOf(slice)));
    }

    private static string Describe(ModelCheck? test) =>
        test?.PValue is { } pValue
            ? $"Test of the model: {Findings.PValue(pValue)}; deviance {test.Deviance:#,0.#} "
                + $"on {test.DegreesOfFreedom:N0} degrees of freedom."
            : "The model was not tested.";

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
        withTerms.WriteTermsText(Console.Error, Screen.ErrorWidth);
    }

    private static void Write(FittedBoards fit, OutputFormat format, bool headToHead)
    {
        using var output = StandardOutput.Open();
        if (format == OutputFormat.Json)
            output.WriteJson(fit.ToBody(FlagVocabulary.Instance, headToHead).WriteJson);
        else
            fit.WriteTable(output, format, headToHead, Screen.OutputWidth);
    }
}
