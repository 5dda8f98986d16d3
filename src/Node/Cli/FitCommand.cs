using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;
using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Node.Cli;

internal sealed class FitCommand
{
    private const int MostItemsHeadToHead = 1_000;

    private readonly InputOptions _input = new();
    private readonly Option<OutputFormat> _output = OutputOption.Create();
    private readonly Option<bool> _core = new("--core")
    {
        Description =
            "Fit only the largest group of items that all beat each other through chains of wins, with no prior.",
    };
    private readonly Option<double?> _prior = Choices.Number(
        "--prior",
        $"The precision (1/variance) of a normal prior on each log-strength. [default: 0, or {Leaderboard.WeakPrior} if no finite maximum exists]",
        x => x is >= 0 and <= 1e12,
        "a number from 0 to 1e12"
    );

    private readonly Option<double?> _phi = Choices.Number(
        "--phi",
        "The largest ratio of strengths between two items that were compared.",
        x => x >= 1,
        "a number, 1 or more"
    );
    private readonly Option<Ties> _ties = Choices.Option<Ties>(
        "--ties",
        "Drop a tie, or count it as half a win for each side. [default: drop]"
    );
    private readonly Option<Scale> _scale = Choices.Option<Scale>(
        "--scale",
        "Log-strengths centred on 0, or Elo ratings centred on 1000. [default: log]"
    );
    private readonly Option<string?> _anchor = new("--anchor")
    {
        Description = "Shift all values so that this item has 0, or 1000 Elo. Intervals keep their width.",
        HelpName = "ITEM",
    };
    private readonly Option<double?> _anchorValue = Choices.Number(
        "--anchor-value",
        "Another value for the anchor, on the chosen scale.",
        x => Math.Abs(x) <= 1e6,
        "a number from -1e6 to 1e6"
    );
    private readonly Option<bool> _headToHead = new("--head-to-head")
    {
        Description = "Give each item's chance of beating each other one.",
    };

    public static Command Create()
    {
        var fit = new FitCommand();
        var command = new Command("fit", "Estimate the items' strengths, and list them as a leaderboard.")
        {
            fit._output,
            fit._core,
            fit._prior,
            fit._phi,
            fit._ties,
            fit._scale,
            fit._anchor,
            fit._anchorValue,
            fit._headToHead,
        };
        fit._input.AddSimulationTo(command);
        fit._input.AddTo(command);
        command.SetAction(fit.Run);
        return command.WithExamples(
            "dsampler fit examples/votes.csv",
            "dsampler fit battles.parquet --scale elo --ties half --anchor gpt-4 --output csv",
            "dsampler fit results.csv --core --min-comparisons 50 --output json",
            "dsampler fit games.xlsx --side-columns Us,Them --score-columns For,Against",
            "dsampler fit sim:complete,items=8 --rows 10000 --seed 1"
        );
    }

    private int Run(ParseResult parsed)
    {
        var options = new LeaderboardOptions
        {
            Core = parsed.GetValue(_core),
            Prior = parsed.GetValue(_prior),
            Phi = parsed.GetValue(_phi),
            Scale = parsed.GetValue(_scale),
            Anchor = parsed.GetValue(_anchor),
            AnchorValue = parsed.GetValue(_anchorValue),
        };
        if (options is { AnchorValue: not null, Anchor: null })
            throw new UsageException("--anchor-value needs an item to put there. Name it with --anchor.");

        var (items, counts) = _input.LoadCounts(parsed, parsed.GetValue(_ties));
        if (counts.Total == 0)
        {
            throw new InvalidInputException(
                "There is nothing to fit: the input holds no decided comparison"
                    + (
                        items.Count == 0
                            ? ". Give a header and rows, such as winner,loser and a,b."
                            : " among the items. Add some, or count ties with --ties half."
                    )
            );
        }

        var board = Leaderboard.Of(items, counts, options);
        var headToHead = parsed.GetValue(_headToHead);
        if (headToHead && board.Items.Count > MostItemsHeadToHead)
            throw new InvalidInputException(
                $"--head-to-head lists every pair, and takes at most {MostItemsHeadToHead:N0} items; there are {board.Items.Count:N0}. Choose some with --items or --min-comparisons."
            );

        Console.Error.WriteLine(
            $"Fitted {SafeText.Counted(board.Items.Count, "item")} to {SafeText.Counted(board.Comparisons, "comparison")}."
        );
        foreach (var note in board.Notes())
            FlagVocabulary.Tell(note);
        Write(board, parsed.GetValue(_output), headToHead);
        return board.Converged ? ExitCode.Done : ExitCode.Failure;
    }

    private static void Write(Leaderboard board, OutputFormat format, bool headToHead)
    {
        using var output = StandardOutput.Open();
        if (format == OutputFormat.Json)
            WriteJson(board, output, headToHead);
        else if (format == OutputFormat.Csv && headToHead)
            board.WriteHeadToHeadCsv(output);
        else if (format == OutputFormat.Csv)
            board.WriteCsv(output);
        else if (headToHead)
            board.WriteHeadToHeadText(output);
        else
            board.WriteText(output);
    }

    private static void WriteJson(Leaderboard board, StreamWriter output, bool headToHead)
    {
        using (var json = new Utf8JsonWriter(output.BaseStream, new JsonWriterOptions { Indented = true }))
            board.WriteJson(json, FlagVocabulary.Instance, headToHead);
        output.WriteLine();
    }
}
